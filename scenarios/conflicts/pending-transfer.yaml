# Sections 3.1 to 3.4 and 9.3.3, step 2. A pair that they do not mention follows reading silent-pair.
title: A request meets a pending transfer to a retailer
tags: [conflicts]
market: standard
ignore: [Change Pending]
steps:
  - {send: Consumer Transfer, from: beta, as: first, with: {AccountNumber: mill, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {send: $message, from: $sender, with: {AccountNumber: mill, NewSupplierId: $new, RequestType: $type, LoadFacility: $facility, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: $rejected_by, if: $rejected_by}
  - {check: {transaction: first, outcome: pending}, if: $rejected_by}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $both_stay}
  - {check: {transaction: first, outcome: pending}, if: $both_stay}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $displaces}
  - {expect: Transaction Terminated Notification, to: alpha, about: first, rule: $displaces, if: $displaces}
  - {expect: Transaction Terminated Notification, to: beta, about: first, rule: $displaces, if: $displaces}
  - {check: {transaction: first, outcome: terminated}, if: $displaces}
examples:
  - {name: a transfer to a retailer earlier, message: Consumer Transfer, sender: gamma, new: gamma, date: +19bd, rejected_by: [transfer-after-transfer]}
  - {name: a transfer to a retailer on the same day, message: Consumer Transfer, sender: gamma, new: gamma, date: +20bd, rejected_by: [transfer-after-transfer]}
  - {name: a transfer to a retailer later, message: Consumer Transfer, sender: gamma, new: gamma, date: +21bd, rejected_by: [transfer-after-transfer]}
  - {name: a transfer to the MSSL earlier, message: Consumer Transfer, sender: alpha, new: mssl, date: +19bd, displaces: return-after-transfer}
  - {name: a transfer to the MSSL on the same day, message: Consumer Transfer, sender: alpha, new: mssl, date: +20bd, rejected_by: [return-after-transfer]}
  - {name: a transfer to the MSSL later, message: Consumer Transfer, sender: alpha, new: mssl, date: +21bd, rejected_by: [return-after-transfer]}
  - {name: a transfer to EBS earlier, message: Consumer Transfer, sender: alpha, new: ebs, date: +19bd, displaces: return-after-transfer}
  - {name: a transfer to EBS on the same day, message: Consumer Transfer, sender: alpha, new: ebs, date: +20bd, rejected_by: [return-after-transfer]}
  - {name: a transfer to EBS later, message: Consumer Transfer, sender: alpha, new: ebs, date: +21bd, rejected_by: [return-after-transfer]}
  - {name: a closure earlier, message: Account Closure, sender: alpha, date: "+19bd 23:30", displaces: closure-after-transfer}
  - {name: a closure on the same day, message: Account Closure, sender: alpha, date: "+20bd 00:00", rejected_by: [closure-after-transfer]}
  - {name: a closure later, message: Account Closure, sender: alpha, date: "+20bd+1d 00:00", rejected_by: [closure-after-transfer]}
  - {name: a disconnection earlier, message: Temporary Disconnection Voluntary, sender: alpha, date: "+19bd 23:30", both_stay: true}
  - {name: a disconnection on the same day, message: Temporary Disconnection Voluntary, sender: alpha, date: "+20bd 00:00", rejected_by: [disconnection-after-transfer]}
  - {name: a disconnection later, message: Temporary Disconnection Voluntary, sender: alpha, date: "+20bd+1d 00:00", rejected_by: [disconnection-after-transfer]}
  - {name: a de-registration earlier, message: Demand Response De-Registration, sender: flex, date: "+19bd 23:30", both_stay: true}
  - {name: a de-registration on the same day, message: Demand Response De-Registration, sender: flex, date: "+20bd 00:00", both_stay: true}
  - {name: a de-registration later, message: Demand Response De-Registration, sender: flex, date: "+20bd+1d 00:00", both_stay: true}
  - {name: a billing option change earlier, message: Billing Option Change, sender: alpha, date: +19bd, rejected_by: [billing-change-after-transfer]}
  - {name: a billing option change on the same day, message: Billing Option Change, sender: alpha, date: +20bd, rejected_by: [billing-change-after-transfer]}
  - {name: a billing option change later, message: Billing Option Change, sender: alpha, date: +21bd, rejected_by: [billing-change-after-transfer]}
  - {name: a DR transfer earlier, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +19bd, both_stay: true}
  - {name: a DR transfer on the same day, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +20bd, both_stay: true}
  - {name: a DR transfer later, message: Demand Response Registration Transfer, sender: emc, type: DTF, facility: DIRECT-1, date: +21bd, both_stay: true}
