# Section 3.2: the EMC is warned when the DMP asks, and hears of completion when it asked itself.
title: An account is closed at the half hour that was asked for
tags: [closure]
market: standard
steps:
  - {send: Account Closure, from: $sender, as: closure, with: {AccountNumber: $consumer, ActionDate: "+10bd 14:30"}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {expect: Change Pending, to: emc, with: {AccountNumber: $consumer, ActionType: Account Closure, NewSupplierId: "", ActionDate: "+10bd 14:30"}, if: $warned}
  - {send: Transaction Acknowledgement, from: emc, about: closure, if: $warned}
  - advance: "+10bd 14:29:59"
  - check: {consumer: $consumer, status: active}
  - advance: closure.action_date
  - {expect: Change Complete, to: emc, if: $told}
  - {send: Transaction Acknowledgement, from: emc, about: closure, if: $told}
  - check: {consumer: $consumer, status: inactive}
  - check: {transaction: closure, outcome: completed}
examples:
  - {name: by an MPR, sender: alpha, consumer: bakery}
  - {name: by an NMPR, sender: beta, consumer: terrace}
  - {name: by the EMC, sender: emc, consumer: plant, told: true}
  - {name: by the DMP, sender: plant, consumer: plant, warned: true}
