title: Lose a consumer, win it back, and lose it again
roles: [flex]
obligation: Ask for a demand response transfer, and acknowledge its completion
section: "9.3.1"
steps:
  - {include: ../_as-dra.yaml, with: {story: lost-twice}}
