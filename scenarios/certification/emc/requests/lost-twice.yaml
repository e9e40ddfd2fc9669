title: Lose a consumer, win it back, and lose it again
roles: [emc]
obligation: Ask for a transfer, and acknowledge its completion
section: "3.1"
steps:
  - {include: ../_as-emc.yaml, with: {story: lost-twice}}
