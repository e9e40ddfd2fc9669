title: Make a request as early as possible, just before a day in lieu
roles: [flex]
obligation: Leave public holidays out when counting business days
section: "9.3.1"
scope: [days-in-lieu]
steps:
  - include: ../../_shared/earliest.yaml
    with: {party: flex, type: Demand Response Registration Transfer, consumer: gym, edge: earliest, when: next_day_in_lieu-1bd 10:00}
