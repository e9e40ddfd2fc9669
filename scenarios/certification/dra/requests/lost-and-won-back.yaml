title: Lose a consumer, and win it back
roles: [flex]
obligation: Ask for a demand response transfer, and acknowledge its completion
section: "9.3.1"
steps:
  - {include: ../_as-dra.yaml, with: {story: lost-and-won-back}}
