# Section 3.6, Table 3.4: only the consumer is told, and not on the bus.
title: Who is told when a retailer cancels a transfer from EBS
tags: [cancellation]
market: standard
steps:
  - {send: Non Market to Market Consumer Transfer, from: $sender, as: request, with: {EBSAccountNumber: cottage, MeterOption: AMI, ActionDate: +40d}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {send: Termination Notification, from: $sender, about: request}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - check: {transaction: request, outcome: terminated, notes: off-the-bus}
examples:
  - {name: EBS to MPR, sender: alpha}
  - {name: EBS to NMPR, sender: beta}
