# Section 3.1, step 3, and reading reply-type.
title: A notice is acknowledged once, and whether that gets a reply is a reading
tags: [messages]
market: standard
readings: {reply-type: $reading}
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}, if: $answered}
  - expect: nothing
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {expect: Validation Acknowledgement, to: alpha, error: FAILED BUSINESS VALIDATION, rule: [acknowledgement-awaited]}
examples:
  - {name: silent, reading: silent}
  - {name: acknowledge, reading: acknowledge, answered: true}
