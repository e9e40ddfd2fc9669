# The request is sound, but another aggregator's is pending, which the sender cannot know (reading silent-pair).
title: Register a consumer that another aggregator is already registering
roles: [flex]
obligation: Take a rejection as final, and ask again under a new id
section: "9.3.1, 4.1"
steps:
  - {send: Demand Response Registration Transfer, from: peak, as: rival, with: {AccountNumber: gym, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {send: Demand Response Registration Transfer, from: flex, as: refused, with: {AccountNumber: gym, ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: flex, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: registration-after-registration}
  - {send: Termination Notification, from: peak, about: rival}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {send: Demand Response Registration Transfer, from: flex, with: {AccountNumber: gym, ActionDate: +15bd}, if: $again}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}, if: $again}
  - advance: $wait
  - check: {transaction: refused, outcome: rejected}
examples:
  - {name: and leave it, wait: +15bd}
  - {name: and ask again, again: true}
