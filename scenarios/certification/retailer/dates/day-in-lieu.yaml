title: Take over a consumer as early as possible, just before a day in lieu
roles: {alpha: [MPR, NMPR]}
obligation: Leave public holidays out when counting business days
section: "3.1"
scope: [days-in-lieu]
steps:
  - include: ../../_shared/earliest.yaml
    with: {party: alpha, when: next_day_in_lieu-1bd 10:00, type: Consumer Transfer, consumer: clinic, edge: earliest}
