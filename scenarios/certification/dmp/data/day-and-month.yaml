title: Receive usage for a day whose number could be a month's
roles: [plant]
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - include: ../../_shared/day-and-month.yaml
    with: {party: plant, consumer: plant, act: send-usage, usage: Usage Data, adjusted: Adjusted Usage Data}
