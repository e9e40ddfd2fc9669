# Sections 3.1 to 3.4 and 9.3.3, step 2. A pair that they do not mention follows reading silent-pair.
title: A request meets a voluntary disconnection that the MSSL started
tags: [conflicts]
market: standard
ignore: [Change Pending]
steps:
  - {act: disconnect, by: MSSL, account: mill, date: "+20bd 12:00", as: first}
  - {send: $message, from: $sender, with: {AccountNumber: mill, NewSupplierId: $new, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: $rejected_by, if: $rejected_by}
  - {check: {transaction: first, outcome: pending}, if: $rejected_by}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $both_stay}
  - {check: {transaction: first, outcome: pending}, if: $both_stay}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $displaces}
  - {expect: Transaction Terminated Notification, to: alpha, about: first, rule: $displaces, if: $displaces}
  - {check: {transaction: first, outcome: terminated}, if: $displaces}
examples:
  - {name: a transfer to a retailer earlier, message: Consumer Transfer, sender: gamma, new: gamma, date: +19bd, rejected_by: [transfer-after-mssl-disconnection]}
  - {name: a transfer to a retailer on the same day, message: Consumer Transfer, sender: gamma, new: gamma, date: +20bd, rejected_by: [transfer-after-mssl-disconnection]}
  - {name: a transfer to a retailer later, message: Consumer Transfer, sender: gamma, new: gamma, date: +21bd, rejected_by: [transfer-after-mssl-disconnection]}
  - {name: a transfer to the MSSL earlier, message: Consumer Transfer, sender: alpha, new: mssl, date: +19bd, rejected_by: [transfer-after-mssl-disconnection]}
  - {name: a transfer to the MSSL on the same day, message: Consumer Transfer, sender: alpha, new: mssl, date: +20bd, rejected_by: [transfer-after-mssl-disconnection]}
  - {name: a transfer to the MSSL later, message: Consumer Transfer, sender: alpha, new: mssl, date: +21bd, rejected_by: [transfer-after-mssl-disconnection]}
  - {name: a transfer to EBS earlier, message: Consumer Transfer, sender: alpha, new: ebs, date: +19bd, rejected_by: [transfer-after-mssl-disconnection]}
  - {name: a transfer to EBS on the same day, message: Consumer Transfer, sender: alpha, new: ebs, date: +20bd, rejected_by: [transfer-after-mssl-disconnection]}
  - {name: a transfer to EBS later, message: Consumer Transfer, sender: alpha, new: ebs, date: +21bd, rejected_by: [transfer-after-mssl-disconnection]}
  - {name: a closure earlier, message: Account Closure, sender: alpha, date: "+20bd 11:30", displaces: closure-after-disconnection}
  - {name: a closure at the same time, message: Account Closure, sender: alpha, date: "+20bd 12:00", both_stay: true}
  - {name: a closure later, message: Account Closure, sender: alpha, date: "+20bd 12:30", both_stay: true}
  - {name: a disconnection earlier, message: Temporary Disconnection Voluntary, sender: alpha, date: "+20bd 11:30", rejected_by: [disconnection-after-disconnection]}
  - {name: a disconnection at the same time, message: Temporary Disconnection Voluntary, sender: alpha, date: "+20bd 12:00", rejected_by: [disconnection-after-disconnection]}
  - {name: a disconnection later, message: Temporary Disconnection Voluntary, sender: alpha, date: "+20bd 12:30", rejected_by: [disconnection-after-disconnection]}
  - {name: a billing option change earlier, message: Billing Option Change, sender: alpha, date: +19bd, both_stay: true}
  - {name: a billing option change on the same day, message: Billing Option Change, sender: alpha, date: +20bd, both_stay: true}
  - {name: a billing option change later, message: Billing Option Change, sender: alpha, date: +21bd, both_stay: true}
