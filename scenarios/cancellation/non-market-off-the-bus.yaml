# Section 3.6, Table 3.4.
title: Who is told when the consumer or the MSSL ends a transfer from EBS
tags: [cancellation]
market: standard
ignore: [Change Pending]
steps:
  - {send: Non Market to Market Consumer Transfer, from: $sender, as: request, with: {EBSAccountNumber: cottage, MeterOption: AMI, ActionDate: +40d}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {act: terminate, by: $by, transaction: request}
  - {expect: Transaction Terminated Notification, to: $told, about: request, if: $told}
  - {send: Termination Transaction Acknowledgement, from: $told, about: request, if: $told}
  - check: {transaction: request, outcome: terminated}
examples:
  - {name: EBS to MPR by the consumer, sender: alpha, by: consumer, told: alpha}
  - {name: EBS to MPR by the MSSL, sender: alpha, by: MSSL, told: alpha}
  - {name: EBS to NMPR by the consumer, sender: beta, by: consumer, told: beta}
  - {name: EBS to NMPR by the MSSL, sender: beta, by: MSSL, told: beta}
