title: Receive usage for days that were sent before
roles: [flex]
obligation: Acknowledge usage data
section: "9.3.4"
steps:
  - {include: ../../_shared/sent-again.yaml, with: {party: flex, consumer: mill, act: send-usage, usage: Usage Data}}
