title: A transfer is held up past its date, and then terminated
roles: [flex]
obligation: Acknowledge a termination
section: "9.3.2"
steps:
  - {include: ../_as-dra.yaml, with: {story: held-up-and-terminated}}
