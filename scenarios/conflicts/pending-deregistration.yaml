# Section 9.3.1, step 2, with readings dr-against-ebs and deregistration-conflicts.
title: A request meets a pending de-registration
tags: [conflicts]
market: standard
ignore: [Change Pending]
steps:
  - {send: Demand Response De-Registration, from: flex, as: first, with: {AccountNumber: mill, ActionDate: "+20bd 12:00"}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {send: $message, from: $sender, with: {AccountNumber: mill, NewSupplierId: $new, RequestType: $type, LoadFacility: $facility, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: $rejected_by, if: $rejected_by}
  - {check: {transaction: first, outcome: pending}, if: $rejected_by}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $both_stay}
  - {check: {transaction: first, outcome: pending}, if: $both_stay}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $displaces}
  - {expect: Transaction Terminated Notification, to: flex, about: first, rule: $displaces, if: $displaces}
  - {check: {transaction: first, outcome: terminated}, if: $displaces}
examples:
  - {name: a DR transfer earlier, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +19bd, displaces: dr-move-after-deregistration}
  - {name: a DR transfer on the same day, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +20bd, rejected_by: [dr-move-after-deregistration]}
  - {name: a DR transfer later, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +21bd, rejected_by: [dr-move-after-deregistration]}
  - {name: a load transfer earlier, message: Demand Response Registration Transfer, sender: flex, type: LTF, facility: FLEX-2, date: +19bd, displaces: dr-move-after-deregistration}
  - {name: a load transfer on the same day, message: Demand Response Registration Transfer, sender: flex, type: LTF, facility: FLEX-2, date: +20bd, rejected_by: [dr-move-after-deregistration]}
  - {name: a load transfer later, message: Demand Response Registration Transfer, sender: flex, type: LTF, facility: FLEX-2, date: +21bd, rejected_by: [dr-move-after-deregistration]}
  - {name: a de-registration earlier, message: Demand Response De-Registration, sender: flex, date: "+20bd 11:30", displaces: deregistration-after-dr-request}
  - {name: a de-registration at the same time, message: Demand Response De-Registration, sender: flex, date: "+20bd 12:00", rejected_by: [deregistration-after-dr-request]}
  - {name: a de-registration later, message: Demand Response De-Registration, sender: flex, date: "+20bd 12:30", rejected_by: [deregistration-after-dr-request]}
  - {name: a transfer to EBS earlier, message: Consumer Transfer, sender: alpha, new: ebs, date: +19bd, rejected_by: [ebs-after-dr-request]}
  - {name: a transfer to EBS on the same day, message: Consumer Transfer, sender: alpha, new: ebs, date: +20bd, rejected_by: [ebs-after-dr-request]}
  - {name: a transfer to EBS later, message: Consumer Transfer, sender: alpha, new: ebs, date: +21bd, rejected_by: [ebs-after-dr-request]}
  - {name: a transfer to the MSSL earlier, message: Consumer Transfer, sender: alpha, new: mssl, date: +19bd, both_stay: true}
  - {name: a transfer to the MSSL on the same day, message: Consumer Transfer, sender: alpha, new: mssl, date: +20bd, both_stay: true}
  - {name: a transfer to the MSSL later, message: Consumer Transfer, sender: alpha, new: mssl, date: +21bd, both_stay: true}
