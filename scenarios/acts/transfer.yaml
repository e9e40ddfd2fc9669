# Section 7.1.1 and reading acts: an act needs no lead time, and does not wait for the acknowledgement.
title: The MSSL or the consumer starts a transfer
tags: [acts]
market: standard
steps:
  - {act: transfer, by: $by, account: $consumer, to: $new, date: +1d, as: switch}
  - {expect: Change Pending, to: $warned, with: {NewSupplierId: $new, ActionType: Consumer Transfer, ActionDate: "+1d 00:00:01"}, if: $warned}
  - advance: switch.action_date
  - {expect: Change Complete, to: $told, if: $told}
  - check: {consumer: $consumer, supplier: $new, billing: $billing}
  - {send: Transaction Acknowledgement, from: $warned, about: switch, if: $warned}
examples:
  - {name: a retailer's default, by: MSSL, consumer: flat, new: mssl, billing: SB, warned: alpha}
  - {name: back to the regulated tariff, by: consumer, consumer: laundry, new: ebs, billing: RCB, warned: beta}
  - {name: a DMP to the MSSL, by: consumer, consumer: plant, new: mssl, billing: SB, warned: emc, told: emc}
  - {name: between retailers, by: MSSL, consumer: bakery, new: beta, billing: RCB, warned: alpha, told: beta}
  - {name: from the MSSL, by: consumer, consumer: clinic, new: beta, told: beta}
  - {name: from the regulated tariff to the MSSL, by: consumer, consumer: florist, new: mssl, billing: SB}
