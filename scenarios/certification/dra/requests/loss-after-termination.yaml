title: Lose a consumer whose first transfer was terminated
roles: [flex]
obligation: Acknowledge Change Pending
section: "9.3.1"
steps:
  - {include: ../_as-dra.yaml, with: {story: loss-after-termination}}
