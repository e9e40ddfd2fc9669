title: Receive usage for days that were sent before
roles: [plant]
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - advance: +4d   # to days that no earlier case has corrected
  - {include: ../../_shared/sent-again.yaml, with: {party: plant, consumer: plant, act: send-usage, usage: Usage Data}}
