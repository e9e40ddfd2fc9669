title: Usage is corrected upwards, then to zero, and in its last half hour
roles: [plant]
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - advance: +4d   # to days that no earlier case has corrected
  - include: ../../_shared/corrections.yaml
    with: {party: plant, consumer: plant, act: send-usage, usage: Usage Data, adjusted: Adjusted Usage Data}
