title: Win a consumer, receive its usage, and lose it again
roles: [flex]
obligation: Acknowledge Change Pending
section: "9.3.1"
steps:
  - {include: ../_as-dra.yaml, with: {story: won-then-lost}}
