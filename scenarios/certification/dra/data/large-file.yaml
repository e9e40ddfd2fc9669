title: Receive a usage file of some megabytes
roles: [flex]
obligation: Acknowledge usage data
section: "9.3.4"
market:
  base: standard
  consumers:
    - {alias: bakery, dra: flex, load_facility: FLEX-1}
    - {alias: cafe, dra: flex, load_facility: FLEX-1}
steps:
  - include: ../../_shared/large-file.yaml
    with: {party: flex, consumer: mill, consumers: mill bakery cafe, since: -490d, adjusted: MDA Adjusted Usage Data}
