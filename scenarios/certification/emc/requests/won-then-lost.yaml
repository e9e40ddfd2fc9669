title: Win a consumer, receive its usage, and lose it again
roles: [emc]
obligation: Acknowledge Change Pending
section: "3.1"
steps:
  - {include: ../_as-emc.yaml, with: {story: won-then-lost}}
