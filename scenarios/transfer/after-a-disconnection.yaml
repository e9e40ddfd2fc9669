# Section 3.1 tests the electricity only when the request arrives (reading cut-off-transfer).
title: A consumer is disconnected while its transfer is pending
tags: [transfer]
market: standard
readings: {cut-off-transfer: $reading}
ignore: [Validation Acknowledgement, Change Pending, Change Complete, Transaction Terminated Notification]
steps:
  - {send: Consumer Transfer, from: $sender, as: switch, with: {AccountNumber: bakery, NewSupplierId: $new, ActionDate: +10bd}}
  - {send: Transaction Acknowledgement, from: alpha, about: switch, if: $warned}
  - {act: $act, account: bakery, date: +5bd}
  - advance: switch.action_date
  - check: {transaction: switch, outcome: $outcome}
  - check: {consumer: bakery, supplier: $supplier, electricity: $electricity}
examples:
  - {name: it completes, reading: completes, sender: beta, new: beta, warned: true, act: disconnect-involuntary, outcome: completed, supplier: beta, electricity: disconnected-involuntary}
  - {name: it lapses, reading: lapses, sender: beta, new: beta, warned: true, act: disconnect-involuntary, outcome: terminated, supplier: alpha, electricity: disconnected-involuntary}
  - {name: one to the MSSL never lapses, reading: lapses, sender: alpha, new: mssl, act: disconnect-involuntary, outcome: completed, supplier: mssl, electricity: disconnected-involuntary}
  - {name: a voluntary disconnection stops none, reading: lapses, sender: beta, new: beta, warned: true, act: disconnect, outcome: completed, supplier: beta, electricity: disconnected-voluntary}
