# Section 3.1, step 2. Reading unlisted-termination gives the order, and displace-mssl-request lets
# a retailer displace a closure that it could not cancel.
title: A displacement is announced between the acknowledgement and the Change Pending
tags: [conflicts]
market: standard
steps:
  - {act: close-account, by: MSSL, account: bakery, date: "+20bd 12:00", as: closure}
  - {expect: Change Pending, to: alpha, about: closure}
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}, next: true}
  - {expect: Transaction Terminated Notification, to: alpha, about: closure, next: true}
  - {expect: Change Pending, to: alpha, about: switch, next: true}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - advance: +21bd
  - {expect: Change Complete, to: beta}
  - check: {consumer: bakery, supplier: beta, status: active}
