title: Make a request as early as possible, just before a day in lieu
roles: [emc]
obligation: Leave public holidays out when counting business days
section: "3.1"
scope: [days-in-lieu]
steps:
  - include: ../../_shared/earliest.yaml
    with: {party: emc, type: Consumer Transfer, consumer: clinic, edge: earliest, when: next_day_in_lieu-1bd 10:00}
