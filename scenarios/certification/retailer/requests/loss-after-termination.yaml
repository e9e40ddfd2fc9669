title: Lose a consumer whose first transfer was terminated
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge Change Pending
section: "3.1"
steps:
  - {include: ../_as-retailer.yaml, with: {story: loss-after-termination}}
