# Section 3.1: from EBS to a retailer. Nobody is warned, and step 6 leaves out the Change Complete,
# which section 7.1.1 lists (reading complete-for-non-market).
title: A consumer leaves the regulated tariff
tags: [non-market]
market: standard
readings: {complete-for-non-market: $reading}
steps:
  - {send: Non Market to Market Consumer Transfer, from: $new, as: switch, with: {EBSAccountNumber: $consumer, MeterOption: $meter, BillingOption: $billing, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $new, with: {Result: pass}}
  - check: {consumer: $consumer, supplier: ebs, meter: SRLP}
  - advance: switch.action_date
  - {expect: Change Complete, to: $new, if: $told}
  - {send: Transaction Acknowledgement, from: $new, about: switch, if: $told}
  - check: {consumer: $consumer, supplier: $new, meter: $meter, billing: $billing}
  - check: {transaction: switch, outcome: completed}
examples:
  - {name: EBS to MPR with SRLP, consumer: cottage, new: alpha, meter: SRLP, billing: RCB, date: +10bd+1d, reading: "no"}
  - {name: EBS to NMPR with AMI, consumer: florist, new: beta, meter: AMI, billing: SB, date: +40d, reading: "no"}
  - {name: with a Change Complete, consumer: cottage, new: beta, meter: AMI, billing: RCB, date: +40d, reading: "yes", told: true}
