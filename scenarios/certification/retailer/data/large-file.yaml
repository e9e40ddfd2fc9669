title: Receive a usage file of some megabytes
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - include: ../../_shared/large-file.yaml
    with: {party: alpha, consumer: cafe, consumers: gym bakery cafe, since: -490d, adjusted: Adjusted Usage Data}
