# Sections 3.6, 3.7.3 and 9.3.1. Most of these senders break other rules too, so the rule is one among them.
title: An inactive aggregator, EMC or canceller is refused
tags: [messages]
market:
  base: standard
  participants: [{alias: emc, status: inactive}, {alias: peak, status: inactive}]
steps:
  - {send: $message, from: $sender, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: sender-active}
examples:
  - {name: prices, message: Raw Price Document, sender: emc}
  - {name: a load transfer, message: Demand Response Registration Transfer, sender: peak, fields: {AccountNumber: coldstore, RequestType: LTF, LoadFacility: PEAK-2}}
  - {name: an objection, message: Objection Notification, sender: peak, fields: {TransactionId: "9300000005:000001"}}
  - {name: a cancellation, message: Termination Notification, sender: dormant, fields: {TransactionId: "9300000007:000001", AccountNumber: bakery}}
  - {name: a new date, message: New Action Date Notice, sender: dormant, fields: {TransactionId: "9300000007:000001", ActionDate: +5bd}}
