# Section 3.1, step 2, tests these states. Changing them is no business of the bus, so nothing is sent.
title: A reconnected or activated account can be transferred
tags: [acts]
market: standard
steps:
  - {act: $act, by: MSSL, account: $consumer}
  - check: {consumer: $consumer, status: active, electricity: connected}
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: $consumer, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
examples:
  - {name: after being cut off, act: reconnect, consumer: arrears}
  - {name: after a voluntary disconnection, act: reconnect, consumer: seasonal}
  - {name: once activated, act: activate, consumer: fitout}
