# Sections 3.1 and 3.9, step 2. The change is read as taking 20 business days, so that a request can come before it.
title: A transfer displaces a pending meter option change, whatever its date
tags: [conflicts]
market: standard
readings: {meter-change-time: 20}
ignore: [Change Pending]
steps:
  - {send: Meter Option Change, from: alpha, as: first, with: {AccountNumber: condo}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Consumer Transfer, from: $sender, with: {AccountNumber: condo, NewSupplierId: $new, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: alpha, about: first, rule: transfer-after-meter-change}
examples:
  - {name: to a retailer earlier, sender: beta, new: beta, date: +19bd}
  - {name: to a retailer on the same day, sender: beta, new: beta, date: +20bd}
  - {name: to a retailer later, sender: beta, new: beta, date: +21bd}
  - {name: to the MSSL, sender: alpha, new: mssl, date: +21bd}
  - {name: to EBS, sender: alpha, new: ebs, date: +21bd}
