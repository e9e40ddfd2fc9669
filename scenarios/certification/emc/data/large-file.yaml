title: Receive a usage file of some megabytes
roles: [emc]
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - include: ../../_shared/large-file.yaml
    with: {party: emc, consumer: plant, consumers: plant, since: -370d, adjusted: Adjusted Usage Data}
