title: Lose a consumer whose first transfer was terminated
roles: [emc]
obligation: Acknowledge Change Pending
section: "3.1"
steps:
  - {include: ../_as-emc.yaml, with: {story: loss-after-termination}}
