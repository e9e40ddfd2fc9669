# Section 3.6, Table 3.4. Reading tell-emc-of-cancelled-return decides the row for a DMP's return to the MSSL.
# The last rows are not in the table, and follow reading unlisted-termination.
title: Who is told when a participant cancels a transfer
tags: [cancellation]
market: standard
readings: {tell-emc-of-cancelled-return: $tell_emc}
ignore: [Change Pending]
steps:
  - {send: Consumer Transfer, from: $sender, as: request, with: {AccountNumber: $consumer, NewSupplierId: $new, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {send: Termination Notification, from: $by, about: request}
  - {expect: Validation Acknowledgement, to: $by, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: $told, about: request, if: $told}
  - {send: Termination Transaction Acknowledgement, from: $told, about: request, if: $told}
  - {expect: Transaction Terminated Notification, to: $also_told, about: request, if: $also_told}
  - {send: Termination Transaction Acknowledgement, from: $also_told, about: request, if: $also_told}
  - check: {transaction: request, outcome: terminated}
  - {check: {transaction: request, notes: off-the-bus}, if: $off_bus}
examples:
  - {name: NMPR to NMPR by its sender, consumer: laundry, sender: delta, new: delta, by: delta, told: beta}
  - {name: NMPR to MPR by its sender, consumer: laundry, sender: gamma, new: gamma, by: gamma, told: beta}
  - {name: NMPR to DMP by its sender, consumer: laundry, sender: emc, new: emc, by: emc, told: beta}
  - {name: MPR to NMPR by its sender, consumer: bakery, sender: delta, new: delta, by: delta, told: alpha}
  - {name: MPR to MPR by its sender, consumer: bakery, sender: gamma, new: gamma, by: gamma, told: alpha}
  - {name: MPR to DMP by its sender, consumer: bakery, sender: emc, new: emc, by: emc, told: alpha}
  - {name: DMP to MSSL by the DMP, consumer: plant, sender: emc, new: mssl, by: plant, told: emc}
  - {name: DMP to MSSL by the DMP with the star as printed, consumer: plant, sender: emc, new: mssl, by: plant, tell_emc: "no"}
  - {name: DMP to NMPR by its sender, consumer: plant, sender: delta, new: delta, by: delta, told: emc}
  - {name: DMP to NMPR by the DMP, consumer: plant, sender: delta, new: delta, by: plant, told: emc, also_told: delta}
  - {name: DMP to MPR by its sender, consumer: plant, sender: gamma, new: gamma, by: gamma, told: emc}
  - {name: DMP to MPR by the DMP, consumer: plant, sender: gamma, new: gamma, by: plant, told: emc, also_told: gamma}
  - {name: MPR to EBS by its sender, consumer: bakery, sender: alpha, new: ebs, by: alpha, off_bus: true}
  - {name: NMPR to EBS by its sender, consumer: laundry, sender: beta, new: ebs, by: beta, off_bus: true}
  - {name: MSSL to MPR by its sender, consumer: clinic, sender: gamma, new: gamma, by: gamma}
  - {name: MPR to MSSL by its sender, consumer: bakery, sender: alpha, new: mssl, by: alpha}
  - {name: DMP to MSSL by its sender, consumer: plant, sender: emc, new: mssl, by: emc}
  - {name: DMP to EBS by the DMP, consumer: plant, sender: emc, new: ebs, by: plant, told: emc}
