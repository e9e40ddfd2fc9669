title: Receive a usage file of some megabytes
roles: [plant]
obligation: Acknowledge usage data
section: "3.7.2"
market: {base: standard, consumers: [{alias: plant, other_meter_ids: ["900002"]}]}
steps:
  - include: ../../_shared/large-file.yaml
    with: {party: plant, consumer: plant, consumers: plant, since: -730d, adjusted: Adjusted Usage Data}
