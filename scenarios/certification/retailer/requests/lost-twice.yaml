title: Lose a consumer, win it back, and lose it again
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a transfer, and acknowledge its completion
section: "3.1"
steps:
  - {include: ../_as-retailer.yaml, with: {story: lost-twice}}
