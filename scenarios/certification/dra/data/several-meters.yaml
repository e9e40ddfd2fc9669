title: Receive usage for an account with two meters, and for another in the same file
roles: [flex]
obligation: Acknowledge usage data
section: "9.3.4"
market:
  base: standard
  consumers:
    - {alias: mill, other_meter_ids: ["900002"]}
    - {alias: bakery, dra: flex, load_facility: FLEX-1}
steps:
  - include: ../../_shared/several-meters.yaml
    with: {party: flex, consumer: mill, neighbour: bakery, act: send-usage, usage: Usage Data, adjusted: MDA Adjusted Usage Data}
