# Section 3.1 step 3(a), and section 3.6 step 5(a): an acknowledgement that fails validation is answered.
title: Each invalid acknowledgement is answered, except a repeat of the same fault on the same notice
tags: [messages]
market: standard
readings: {invalid-acknowledgement: $reading}
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch, with: {UserId: ""}}
  - {expect: Validation Acknowledgement, to: alpha, error: FAILED MANDATORY VALIDATION}
  - {send: Transaction Acknowledgement, from: alpha, about: switch, with: {SendingPartyType: XX}}
  - {expect: Validation Acknowledgement, to: alpha, error: UNRECOGNISED VALUE, if: $each}
  - {send: Transaction Acknowledgement, from: alpha, about: switch, with: {UserId: ""}}
  - expect: nothing
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {send: Termination Notification, from: beta, about: switch}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: alpha}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: switch, with: {UserId: ""}}
  - {expect: Validation Acknowledgement, to: alpha, error: FAILED MANDATORY VALIDATION, if: $each}
examples:
  - {name: each fault, reading: each-fault, each: true}
  - {name: only the first, reading: first-only}
