# Section 3.2, the second step 7.
title: The MSSL moves a closure, and tells the retailer that asked
tags: [closure]
market: standard
steps:
  - {send: Account Closure, from: alpha, as: closure, with: {AccountNumber: bakery, ActionDate: "+10bd 14:30"}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {act: move-closure, by: MSSL, transaction: closure, date: $moved_to}
  - {expect: Change Pending, to: alpha, about: closure, with: {ActionType: Account Closure, ActionDate: $moved_to}}
  - {send: Transaction Acknowledgement, from: alpha, about: closure}
  - advance: $last_second
  - check: {consumer: bakery, status: active}
  - advance: closure.action_date
  - check: {consumer: bakery, status: inactive}
examples:
  - {name: later, moved_to: "+15bd 09:00", last_second: "+15bd 08:59:59"}
  - {name: earlier, moved_to: "+2bd 09:00", last_second: "+2bd 08:59:59"}
