# Sections 7.1.2 to 7.1.4, and reading acts.
title: The MSSL or the consumer closes or disconnects an account
tags: [acts]
market: standard
steps:
  - {act: $act, by: $by, account: $consumer, date: "+1d 09:30", as: event}
  - {expect: Change Pending, to: $warned, with: {ActionType: $type, NewSupplierId: "", ActionDate: "+1d 09:30"}, if: $warned}
  - advance: event.action_date
  - check: {consumer: $consumer, status: $status, electricity: $electricity}
  - check: {transaction: event, outcome: completed}
  - {send: Transaction Acknowledgement, from: $warned, about: event, if: $warned}
examples:
  - {name: the MSSL closes, act: close-account, by: MSSL, consumer: bakery, warned: alpha, type: Account Closure, status: inactive}
  - {name: a DMP closes, act: close-account, by: consumer, consumer: plant, warned: emc, type: Account Closure, status: inactive}
  - {name: the MSSL's own consumer closes, act: close-account, by: consumer, consumer: clinic, status: inactive}
  - {name: a regulated consumer closes, act: close-account, by: consumer, consumer: cottage, status: inactive}
  - {name: a business disconnects, act: disconnect, by: consumer, consumer: laundry, warned: beta, type: Voluntary Temporary Disconnection, electricity: disconnected-voluntary}
  - {name: the MSSL cuts off a home, act: disconnect-involuntary, by: MSSL, consumer: flat, warned: alpha, type: Involuntary Temporary Disconnection, electricity: disconnected-involuntary}
