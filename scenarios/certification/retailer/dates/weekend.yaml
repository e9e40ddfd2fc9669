title: Make a request as early as possible, at a weekend
roles: {alpha: [MPR, NMPR]}
obligation: Work out the dates that a request may have
section: "3.1, 3.4"
scope: $scope
steps:
  - {include: ../../_shared/earliest.yaml, with: {party: alpha, edge: earliest}}
examples:
  - {name: a transfer on Saturday, when: next_weekend 10:00, type: Consumer Transfer, consumer: clinic}
  # The day after the next business day is a Saturday (reading day-after).
  - {name: a billing option change on Thursday, when: next_weekend-2d 10:00, type: Billing Option Change, consumer: gym, scope: [businesses]}
