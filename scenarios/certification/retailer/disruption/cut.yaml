title: The connection is cut with requests pending and messages on their way
roles: {alpha: [MPR, NMPR]}
obligation: Recover from a lost connection
section: "2.2.1"
scope: [disruption]
steps:
  - {include: ../_as-retailer.yaml, with: {story: cut}}
examples:
  - {name: before a message arrives, before: true}
  - {name: before a message is acknowledged, after: true}
  - {name: before a Change Pending arrives, notice: true}
  - {name: before a request has its receipt, receipt: true}
