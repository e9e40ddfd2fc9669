title: The system is killed just after acknowledging, with requests pending
roles: [emc]
obligation: Carry on after a restart
section: "2.2.1"
scope: [disruption]
steps:
  - {include: ../_as-emc.yaml, with: {story: restart}}
