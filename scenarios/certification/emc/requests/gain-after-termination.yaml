title: Ask again for a consumer whose transfer was terminated
roles: [emc]
obligation: Ask for a transfer, and acknowledge its completion
section: "3.1"
steps:
  - {include: ../_as-emc.yaml, with: {story: gain-after-termination}}
