title: Make a request as early as possible, around a weekend
roles: [emc]
obligation: Work out the dates that a request may have
section: "3.1"
steps:
  - include: ../../_shared/earliest.yaml
    with: {party: emc, type: Consumer Transfer, consumer: clinic, edge: earliest}
examples:
  - {name: on Friday, when: next_weekend-1d 10:00}
  - {name: on Saturday, when: next_weekend 10:00}
