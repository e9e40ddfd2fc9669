title: Ask again for a consumer whose transfer was terminated
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a transfer, and acknowledge its completion
section: "3.1"
steps:
  - {include: ../_as-retailer.yaml, with: {story: gain-after-termination}}
