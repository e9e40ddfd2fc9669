# Section 3.3: the EMC is warned when the DMP asks. Nobody is told of completion.
title: A business is disconnected at the half hour that was asked for
tags: [disconnection]
market: standard
steps:
  - {send: Temporary Disconnection Voluntary, from: $sender, as: cut, with: {AccountNumber: $consumer, ActionDate: "+10bd 18:00"}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {expect: Change Pending, to: emc, with: {ActionType: Voluntary Temporary Disconnection, NewSupplierId: "", ActionDate: "+10bd 18:00"}, if: $warned}
  - {send: Transaction Acknowledgement, from: emc, about: cut, if: $warned}
  - advance: "+10bd 17:59:59"
  - check: {consumer: $consumer, electricity: connected}
  - advance: cut.action_date
  - check: {consumer: $consumer, electricity: disconnected-voluntary, status: active}
  - check: {transaction: cut, outcome: completed}
examples:
  - {name: by an MPR, sender: alpha, consumer: bakery}
  - {name: by an NMPR, sender: beta, consumer: laundry}
  - {name: by the EMC, sender: emc, consumer: plant}
  - {name: by the DMP, sender: plant, consumer: plant, warned: true}
