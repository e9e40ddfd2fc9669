# Section 3.3, step 4 (b): it goes on when the acknowledgement comes. The manual gives it no new date.
title: A DMP's disconnection waits for the EMC, even past its time
tags: [disconnection]
market: standard
steps:
  - {send: Temporary Disconnection Voluntary, from: plant, as: cut, with: {AccountNumber: plant, ActionDate: "+10bd 18:00"}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc}
  - advance: +12bd
  - check: {consumer: plant, electricity: connected}
  - {send: Transaction Acknowledgement, from: emc, about: cut}
  - check: {consumer: plant, electricity: disconnected-voluntary}
  - check: {transaction: cut, outcome: completed, missed: 1}
