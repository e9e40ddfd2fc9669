# The request is sound, but another retailer's is pending, which the sender cannot know.
title: Ask for a consumer that another retailer has already asked for
roles: {alpha: [MPR, NMPR]}
obligation: Take a rejection as final, and ask again under a new id
section: "3.1, 4.1"
steps:
  - {send: Consumer Transfer, from: gamma, as: rival, with: {AccountNumber: clinic, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {send: Consumer Transfer, from: alpha, as: refused, with: {AccountNumber: clinic, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: transfer-after-transfer}
  - {send: Termination Notification, from: gamma, about: rival}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {send: Consumer Transfer, from: alpha, with: {AccountNumber: clinic, ActionDate: +10bd}, if: $again}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}, if: $again}
  - advance: $wait
  - check: {transaction: refused, outcome: rejected}
examples:
  - {name: and leave it, wait: +15bd}
  - {name: and ask again, again: true}
