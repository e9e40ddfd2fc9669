# Section 3.6, Table 3.4.
title: Who is told when the consumer or the MSSL ends a transfer
tags: [cancellation]
market: standard
ignore: [Change Pending]
steps:
  - {send: Consumer Transfer, from: $sender, as: request, with: {AccountNumber: $consumer, NewSupplierId: $new, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {act: terminate, by: $by, transaction: request}
  - {expect: Transaction Terminated Notification, to: $told, about: request, if: $told}
  - {send: Termination Transaction Acknowledgement, from: $told, about: request, if: $told}
  - {expect: Transaction Terminated Notification, to: $also_told, about: request, if: $also_told}
  - {send: Termination Transaction Acknowledgement, from: $also_told, about: request, if: $also_told}
  - check: {transaction: request, outcome: terminated}
examples:
  - {name: MSSL to NMPR by the consumer, consumer: clinic, sender: delta, new: delta, by: consumer, told: delta}
  - {name: MSSL to NMPR by the MSSL, consumer: clinic, sender: delta, new: delta, by: MSSL, told: delta}
  - {name: MSSL to MPR by the consumer, consumer: clinic, sender: gamma, new: gamma, by: consumer, told: gamma}
  - {name: MSSL to MPR by the MSSL, consumer: clinic, sender: gamma, new: gamma, by: MSSL, told: gamma}
  - {name: MSSL to DMP by the consumer, consumer: clinic, sender: emc, new: emc, by: consumer, told: emc}
  - {name: MSSL to DMP by the MSSL, consumer: clinic, sender: emc, new: emc, by: MSSL, told: emc}
  - {name: NMPR to MSSL by the consumer, consumer: laundry, sender: beta, new: mssl, by: consumer, told: beta}
  - {name: NMPR to MSSL by the MSSL, consumer: laundry, sender: beta, new: mssl, by: MSSL, told: beta}
  - {name: NMPR to EBS by the consumer, consumer: laundry, sender: beta, new: ebs, by: consumer, told: beta}
  - {name: NMPR to EBS by the MSSL, consumer: laundry, sender: beta, new: ebs, by: MSSL, told: beta}
  - {name: MPR to MSSL by the consumer, consumer: bakery, sender: alpha, new: mssl, by: consumer, told: alpha}
  - {name: MPR to MSSL by the MSSL, consumer: bakery, sender: alpha, new: mssl, by: MSSL, told: alpha}
  - {name: MPR to EBS by the consumer, consumer: bakery, sender: alpha, new: ebs, by: consumer, told: alpha}
  - {name: MPR to EBS by the MSSL, consumer: bakery, sender: alpha, new: ebs, by: MSSL, told: alpha}
  - {name: NMPR to NMPR by the consumer, consumer: laundry, sender: delta, new: delta, by: consumer, told: beta, also_told: delta}
  - {name: NMPR to NMPR by the MSSL, consumer: laundry, sender: delta, new: delta, by: MSSL, told: beta, also_told: delta}
  - {name: NMPR to MPR by the consumer, consumer: laundry, sender: gamma, new: gamma, by: consumer, told: beta, also_told: gamma}
  - {name: NMPR to MPR by the MSSL, consumer: laundry, sender: gamma, new: gamma, by: MSSL, told: beta, also_told: gamma}
  - {name: NMPR to DMP by the consumer, consumer: laundry, sender: emc, new: emc, by: consumer, told: beta, also_told: emc}
  - {name: NMPR to DMP by the MSSL, consumer: laundry, sender: emc, new: emc, by: MSSL, told: beta, also_told: emc}
  - {name: MPR to NMPR by the consumer, consumer: bakery, sender: delta, new: delta, by: consumer, told: alpha, also_told: delta}
  - {name: MPR to NMPR by the MSSL, consumer: bakery, sender: delta, new: delta, by: MSSL, told: alpha, also_told: delta}
  - {name: MPR to MPR by the consumer, consumer: bakery, sender: gamma, new: gamma, by: consumer, told: alpha, also_told: gamma}
  - {name: MPR to MPR by the MSSL, consumer: bakery, sender: gamma, new: gamma, by: MSSL, told: alpha, also_told: gamma}
  - {name: MPR to DMP by the consumer, consumer: bakery, sender: emc, new: emc, by: consumer, told: alpha, also_told: emc}
  - {name: MPR to DMP by the MSSL, consumer: bakery, sender: emc, new: emc, by: MSSL, told: alpha, also_told: emc}
  - {name: DMP to MSSL by the MSSL, consumer: plant, sender: emc, new: mssl, by: MSSL, told: emc}
  - {name: DMP to NMPR by the MSSL, consumer: plant, sender: delta, new: delta, by: MSSL, told: emc, also_told: delta}
  - {name: DMP to MPR by the MSSL, consumer: plant, sender: gamma, new: gamma, by: MSSL, told: emc, also_told: gamma}
