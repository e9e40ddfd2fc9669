# Section 9.3.1, step 2, with readings dr-against-ebs and deregistration-conflicts.
title: A request meets a pending change of its facility's owner
tags: [conflicts]
market: standard
ignore: [Change Pending]
steps:
  - {act: transfer-facility, by: EMC, facility: FLEX-1, to: peak, date: +20bd, as: first}
  - {send: $message, from: $sender, with: {AccountNumber: mill, RequestType: $type, LoadFacility: $facility, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: $rejected_by, if: $rejected_by}
  - {check: {transaction: first, outcome: pending}, if: $rejected_by}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $displaces}
  - {check: {transaction: first, outcome: terminated}, if: $displaces}
examples:
  - {name: a DR transfer earlier, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +19bd, displaces: dr-move-after-facility-transfer}
  - {name: a DR transfer on the same day, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +20bd, rejected_by: [dr-move-after-facility-transfer]}
  - {name: a DR transfer later, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +21bd, rejected_by: [dr-move-after-facility-transfer]}
  - {name: a load transfer earlier, message: Demand Response Registration Transfer, sender: flex, type: LTF, facility: FLEX-2, date: +19bd, displaces: dr-move-after-facility-transfer}
  - {name: a load transfer on the same day, message: Demand Response Registration Transfer, sender: flex, type: LTF, facility: FLEX-2, date: +20bd, rejected_by: [dr-move-after-facility-transfer]}
  - {name: a load transfer later, message: Demand Response Registration Transfer, sender: flex, type: LTF, facility: FLEX-2, date: +21bd, rejected_by: [dr-move-after-facility-transfer]}
