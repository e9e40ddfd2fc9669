title: A transfer is held up past its date, and then terminated
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge a termination
section: "3.6"
steps:
  - {include: ../_as-retailer.yaml, with: {story: held-up-and-terminated}}
