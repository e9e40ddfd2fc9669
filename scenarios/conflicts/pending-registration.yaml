# Section 9.3.1 is silent, so reading silent-pair decides.
title: A request meets a pending registration
tags: [conflicts]
market: standard
ignore: [Change Pending]
steps:
  - {send: Demand Response Registration Transfer, from: flex, as: first, with: {AccountNumber: bakery, RequestType: REG, LoadFacility: FLEX-1, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {send: $message, from: $sender, with: {AccountNumber: bakery, NewSupplierId: $new, RequestType: $type, LoadFacility: $facility, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: $rejected_by, if: $rejected_by}
  - {check: {transaction: first, outcome: pending}, if: $rejected_by}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $both_stay}
  - {check: {transaction: first, outcome: pending}, if: $both_stay}
examples:
  - {name: a registration earlier, message: Demand Response Registration Transfer, sender: peak, type: REG, facility: PEAK-1, date: +19bd, rejected_by: [registration-after-registration]}
  - {name: a registration on the same day, message: Demand Response Registration Transfer, sender: peak, type: REG, facility: PEAK-1, date: +20bd, rejected_by: [registration-after-registration]}
  - {name: a registration later, message: Demand Response Registration Transfer, sender: peak, type: REG, facility: PEAK-1, date: +21bd, rejected_by: [registration-after-registration]}
  - {name: a transfer to a retailer earlier, message: Consumer Transfer, sender: gamma, new: gamma, date: +19bd, both_stay: true}
  - {name: a transfer to a retailer on the same day, message: Consumer Transfer, sender: gamma, new: gamma, date: +20bd, both_stay: true}
  - {name: a transfer to a retailer later, message: Consumer Transfer, sender: gamma, new: gamma, date: +21bd, both_stay: true}
