title: A transfer is held up past its date, and then terminated
roles: [emc]
obligation: Acknowledge a termination
section: "3.6"
steps:
  - {include: ../_as-emc.yaml, with: {story: held-up-and-terminated}}
