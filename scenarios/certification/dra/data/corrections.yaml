title: Usage is corrected upwards, then to zero, and in its last half hour
roles: [flex]
obligation: Acknowledge usage data
section: "9.3.4"
steps:
  - include: ../../_shared/corrections.yaml
    with: {party: flex, consumer: mill, act: send-usage, usage: Usage Data, adjusted: MDA Adjusted Usage Data}
