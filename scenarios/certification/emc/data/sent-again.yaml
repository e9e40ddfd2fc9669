title: Receive usage for days that were sent before
roles: [emc]
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - {include: ../../_shared/sent-again.yaml, with: {party: emc, consumer: plant, act: send-usage, usage: Usage Data}}
