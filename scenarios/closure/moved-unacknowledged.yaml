# Section 3.2, the second step 7: the notice of the move goes to the party that asked, here the DMP.
title: The MSSL moves a DMP's closure that the EMC has yet to acknowledge
tags: [closure]
market: standard
steps:
  - {send: Account Closure, from: plant, as: closure, with: {AccountNumber: plant, ActionDate: "+10bd 14:30"}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc}
  - {act: move-closure, by: MSSL, transaction: closure, date: "+15bd 09:00"}
  - {expect: Change Pending, to: plant, about: closure, with: {ActionDate: "+15bd 09:00"}}
  - {send: Transaction Acknowledgement, from: plant, about: closure}
  - check: {transaction: closure, state: awaiting-acknowledgement}
  - {send: Transaction Acknowledgement, from: emc, about: closure}
  - advance: closure.action_date
  - check: {consumer: plant, status: inactive}
