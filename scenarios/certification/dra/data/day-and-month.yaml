title: Receive usage for a day whose number could be a month's
roles: [flex]
obligation: Acknowledge usage data
section: "9.3.4"
steps:
  - include: ../../_shared/day-and-month.yaml
    with: {party: flex, consumer: mill, act: send-usage, usage: Usage Data, adjusted: MDA Adjusted Usage Data}
