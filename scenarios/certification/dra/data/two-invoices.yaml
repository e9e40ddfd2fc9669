title: Receive two invoices in turn, each for several consumers
roles: [flex]
obligation: Acknowledge invoices
section: "9.3.4"
market:
  base: standard
  consumers:
    - {alias: bakery, dra: flex, load_facility: FLEX-1}
    - {alias: cafe, dra: flex, load_facility: FLEX-1}
steps:
  - {include: ../../_shared/two-invoices.yaml, with: {party: flex, consumer: mill, consumers: mill bakery cafe}}
