# Section 3.1, step 3.
title: An inactive retailer's acknowledgement is refused, and the transfer waits
tags: [messages]
market:
  base: standard
  participants: [{id: "9300000050", type: DRA, alias: idle, status: inactive}]
  load_facilities: [{name: IDLE-1, dra: idle}]
  consumers:
    - {account: "9302000001", alias: depot, name: Stranded Depot, postcode: "609601", supplier: dormant, dra: idle, load_facility: IDLE-1}
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: depot, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: dormant}
  - {send: Transaction Acknowledgement, from: dormant, about: switch}
  - {expect: Validation Acknowledgement, to: dormant, error: FAILED BUSINESS VALIDATION, rule: [sender-active]}
  - check: {transaction: switch, state: awaiting-acknowledgement}
