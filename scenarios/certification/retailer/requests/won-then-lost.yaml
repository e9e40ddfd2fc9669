title: Win a consumer, receive its usage, and lose it again
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge Change Pending
section: "3.1"
steps:
  - {include: ../_as-retailer.yaml, with: {story: won-then-lost}}
