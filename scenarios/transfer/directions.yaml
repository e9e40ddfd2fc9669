# Section 3.1: every contestable direction of Table 3.1, from the request to the last acknowledgement.
# Table 3.3 says who is warned. Steps 6 and 7 say who hears that it is complete.
title: A transfer runs its course in every direction
tags: [transfer]
market: standard
steps:
  - {send: Consumer Transfer, from: $sender, as: switch, with: {AccountNumber: $consumer, NewSupplierId: $new, BillingOption: $billing, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - expect: Change Pending
    to: $warned
    about: switch
    with: {AccountNumber: $consumer, NewSupplierId: $new, ActionType: Consumer Transfer, ActionDate: "+10bd 00:00:01"}
    if: $warned
  - {send: Transaction Acknowledgement, from: $warned, about: switch, if: $warned}
  - advance: "+10bd 00:00:00"
  - check: {consumer: $consumer, supplier: $old}
  - check: {transaction: switch, outcome: pending}
  - advance: switch.action_date
  - check: {consumer: $consumer, supplier: $new, billing: $billing}
  - {expect: Change Complete, to: $new, about: switch, if: $new_told}
  - {send: Transaction Acknowledgement, from: $new, about: switch, if: $new_told}
  - {expect: Change Complete, to: $old, about: switch, if: $old_told}
  - {send: Transaction Acknowledgement, from: $old, about: switch, if: $old_told}
  - check: {transaction: switch, outcome: completed, missed: 0}
examples:
  - {name: MSSL to MPR, consumer: clinic, old: mssl, new: alpha, sender: alpha, billing: RCB, new_told: true}
  - {name: MSSL to NMPR, consumer: clinic, old: mssl, new: beta, sender: beta, billing: SB, new_told: true}
  - {name: MSSL to DMP, consumer: clinic, old: mssl, new: emc, sender: emc, billing: SB, new_told: true}
  - {name: NMPR to NMPR, consumer: laundry, old: beta, new: delta, sender: delta, billing: RCB, warned: beta, new_told: true}
  - {name: NMPR to MPR, consumer: laundry, old: beta, new: alpha, sender: alpha, billing: SB, warned: beta, new_told: true}
  - {name: NMPR to DMP, consumer: laundry, old: beta, new: emc, sender: emc, billing: SB, warned: beta, new_told: true}
  - {name: MPR to NMPR, consumer: bakery, old: alpha, new: beta, sender: beta, billing: RCB, warned: alpha, new_told: true}
  - {name: MPR to MPR, consumer: bakery, old: alpha, new: gamma, sender: gamma, billing: RCB, warned: alpha, new_told: true}
  - {name: MPR to DMP, consumer: bakery, old: alpha, new: emc, sender: emc, billing: SB, warned: alpha, new_told: true}
  - {name: DMP to NMPR, consumer: plant, old: emc, new: beta, sender: beta, billing: RCB, warned: emc, new_told: true, old_told: true}
  - {name: DMP to MPR, consumer: plant, old: emc, new: alpha, sender: alpha, billing: RCB, warned: emc, new_told: true, old_told: true}
  - {name: NMPR to MSSL, consumer: laundry, old: beta, new: mssl, sender: beta, billing: SB}
  - {name: MPR to MSSL, consumer: bakery, old: alpha, new: mssl, sender: alpha, billing: SB}
  - {name: DMP to MSSL, consumer: plant, old: emc, new: mssl, sender: emc, billing: SB, old_told: true}
  - {name: NMPR to EBS, consumer: laundry, old: beta, new: ebs, sender: beta, billing: RCB}
  - {name: MPR to EBS, consumer: bakery, old: alpha, new: ebs, sender: alpha, billing: RCB}
  - {name: DMP to EBS, consumer: plant, old: emc, new: ebs, sender: emc, billing: RCB, old_told: true}
