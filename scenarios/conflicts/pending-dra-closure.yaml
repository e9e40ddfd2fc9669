# Section 9.3.1, step 2, with readings dr-against-ebs and deregistration-conflicts.
title: A request meets the pending closure of its aggregator
tags: [conflicts]
market: standard
ignore: [Change Pending]
steps:
  - {act: close-dra, by: EMC, dra: flex, date: +20bd, as: first}
  - {send: $message, from: $sender, with: {AccountNumber: mill, NewSupplierId: $new, RequestType: $type, LoadFacility: $facility, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: $rejected_by, if: $rejected_by}
  - {check: {transaction: first, outcome: pending}, if: $rejected_by}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $both_stay}
  - {check: {transaction: first, outcome: pending}, if: $both_stay}
examples:
  - {name: a DR transfer earlier, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +19bd, both_stay: true}
  - {name: a DR transfer on the same day, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +20bd, both_stay: true}
  - {name: a DR transfer later, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +21bd, rejected_by: [dr-transfer-after-dra-closure]}
  - {name: a load transfer earlier, message: Demand Response Registration Transfer, sender: flex, type: LTF, facility: FLEX-2, date: +19bd, both_stay: true}
  - {name: a load transfer on the same day, message: Demand Response Registration Transfer, sender: flex, type: LTF, facility: FLEX-2, date: +20bd, rejected_by: [load-transfer-after-dra-closure]}
  - {name: a load transfer later, message: Demand Response Registration Transfer, sender: flex, type: LTF, facility: FLEX-2, date: +21bd, rejected_by: [load-transfer-after-dra-closure]}
  - {name: a transfer to EBS earlier, message: Consumer Transfer, sender: alpha, new: ebs, date: +19bd, both_stay: true}
  - {name: a transfer to EBS on the same day, message: Consumer Transfer, sender: alpha, new: ebs, date: +20bd, both_stay: true}
  - {name: a transfer to EBS later, message: Consumer Transfer, sender: alpha, new: ebs, date: +21bd, both_stay: true}
