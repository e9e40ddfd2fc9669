# Section 3.1, step 4. Reading pending-after-new-date: the new date is not held to the SRLP lead time,
# and by default the current supplier is not warned again.
title: A late acknowledgement leads to a new date
tags: [transfer]
market: standard
readings: {pending-after-new-date: $reading}
steps:
  - {send: Consumer Transfer, from: $new, as: switch, with: {AccountNumber: $consumer, ActionDate: +5bd+1d}}
  - {expect: Validation Acknowledgement, to: $new, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - advance: +8bd
  - check: {consumer: $consumer, supplier: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {expect: New Date Required, to: $new, about: switch}
  - {send: Transaction Acknowledgement, from: $new, about: switch}
  - {send: New Action Date Notice, from: $new, about: switch, with: {ActionDate: "+1bd 15:00"}}
  - {expect: Validation Acknowledgement, to: $new, with: {Result: pass}}
  - {expect: Change Pending, to: alpha, with: {ActionDate: "+1bd 00:00:01"}, if: $warned_again}
  - {send: Transaction Acknowledgement, from: alpha, about: switch, if: $warned_again}
  - check: {transaction: switch, action_date: "+1bd 00:00:01"}
  - advance: switch.action_date
  - {expect: Change Complete, to: $new}
  - check: {consumer: $consumer, supplier: $new}
examples:
  - {name: an SRLP home, consumer: flat, new: beta, reading: "no"}
  - {name: a DMP to be, consumer: bakery, new: emc, reading: "no"}
  - {name: with a second Change Pending, consumer: bakery, new: beta, reading: "yes", warned_again: true}
