title: Ask again for a consumer whose transfer was terminated
roles: [flex]
obligation: Ask for a demand response transfer, and acknowledge its completion
section: "9.3.1"
steps:
  - {include: ../_as-dra.yaml, with: {story: gain-after-termination}}
