title: Lose a consumer, and win it back
roles: [emc]
obligation: Ask for a transfer, and acknowledge its completion
section: "3.1"
steps:
  - {include: ../_as-emc.yaml, with: {story: lost-and-won-back}}
