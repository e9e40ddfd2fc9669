title: The MSSL postpones a closure, and then restores its first date
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "3.2"
steps:
  - {include: ../_as-retailer.yaml, with: {story: closure-moved-back}}
