title: The MSSL postpones a DMP's closure, and then restores its first date
roles: [emc]
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "3.2"
steps:
  - {include: ../_as-emc.yaml, with: {story: closure-moved-back}}
