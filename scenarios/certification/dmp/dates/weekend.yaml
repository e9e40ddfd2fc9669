title: Make a request as early as possible, around a weekend
roles: [plant]
obligation: Work out the dates that a request may have
section: "3.3"
ignore: [Change Pending]   # to the EMC
steps:
  - include: ../../_shared/earliest.yaml
    with: {party: plant, type: Temporary Disconnection Voluntary, consumer: plant, edge: earliest}
examples:
  - {name: on Friday, when: next_weekend-1d 10:00}
  - {name: on Saturday, when: next_weekend 10:00}
