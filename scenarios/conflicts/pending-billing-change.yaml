# Sections 3.1 to 3.4 and 9.3.3, step 2. A pair that they do not mention follows reading silent-pair.
title: A request meets a pending billing option change
tags: [conflicts]
market: standard
ignore: [Change Pending]
steps:
  - {send: Billing Option Change, from: alpha, as: first, with: {AccountNumber: mill, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: $message, from: $sender, with: {AccountNumber: mill, NewSupplierId: $new, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $both_stay}
  - {check: {transaction: first, outcome: pending}, if: $both_stay}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $displaces}
  - {expect: Transaction Terminated Notification, to: alpha, about: first, rule: $displaces, if: $displaces}
  - {check: {transaction: first, outcome: terminated}, if: $displaces}
examples:
  - {name: a transfer to a retailer earlier, message: Consumer Transfer, sender: gamma, new: gamma, date: +19bd, displaces: transfer-after-billing-change}
  - {name: a transfer to a retailer on the same day, message: Consumer Transfer, sender: gamma, new: gamma, date: +20bd, both_stay: true}
  - {name: a transfer to a retailer later, message: Consumer Transfer, sender: gamma, new: gamma, date: +21bd, both_stay: true}
  - {name: a transfer to the MSSL earlier, message: Consumer Transfer, sender: alpha, new: mssl, date: +19bd, displaces: transfer-after-billing-change}
  - {name: a transfer to the MSSL on the same day, message: Consumer Transfer, sender: alpha, new: mssl, date: +20bd, both_stay: true}
  - {name: a transfer to the MSSL later, message: Consumer Transfer, sender: alpha, new: mssl, date: +21bd, both_stay: true}
  - {name: a transfer to EBS earlier, message: Consumer Transfer, sender: alpha, new: ebs, date: +19bd, displaces: transfer-after-billing-change}
  - {name: a transfer to EBS on the same day, message: Consumer Transfer, sender: alpha, new: ebs, date: +20bd, both_stay: true}
  - {name: a transfer to EBS later, message: Consumer Transfer, sender: alpha, new: ebs, date: +21bd, both_stay: true}
  - {name: a closure earlier, message: Account Closure, sender: alpha, date: "+19bd 23:30", displaces: closure-after-billing-change}
  - {name: a closure on the same day, message: Account Closure, sender: alpha, date: "+20bd 00:00", both_stay: true}
  - {name: a closure later, message: Account Closure, sender: alpha, date: "+20bd+1d 00:00", both_stay: true}
  - {name: a disconnection earlier, message: Temporary Disconnection Voluntary, sender: alpha, date: "+19bd 23:30", both_stay: true}
  - {name: a disconnection on the same day, message: Temporary Disconnection Voluntary, sender: alpha, date: "+20bd 00:00", both_stay: true}
  - {name: a disconnection later, message: Temporary Disconnection Voluntary, sender: alpha, date: "+20bd+1d 00:00", both_stay: true}
  - {name: a billing option change earlier, message: Billing Option Change, sender: alpha, date: +19bd, both_stay: true}
  - {name: a billing option change on the same day, message: Billing Option Change, sender: alpha, date: +20bd, displaces: billing-change-after-billing-change}
  - {name: a billing option change later, message: Billing Option Change, sender: alpha, date: +21bd, both_stay: true}
