title: Make a request as early as possible, just before a day in lieu
roles: [plant]
obligation: Leave public holidays out when counting business days
section: "3.3"
scope: [days-in-lieu]
ignore: [Change Pending]   # to the EMC
steps:
  - include: ../../_shared/earliest.yaml
    with: {party: plant, type: Temporary Disconnection Voluntary, consumer: plant, edge: earliest, when: next_day_in_lieu-1bd 10:00}
