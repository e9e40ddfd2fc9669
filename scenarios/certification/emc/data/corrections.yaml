title: Usage is corrected upwards, then to zero, and in its last half hour
roles: [emc]
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - include: ../../_shared/corrections.yaml
    with: {party: emc, consumer: plant, act: send-usage, usage: Usage Data, adjusted: Adjusted Usage Data}
