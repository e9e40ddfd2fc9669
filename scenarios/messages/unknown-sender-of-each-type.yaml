# Every section tests that the sender is a participant. A stranger breaks other rules too, so the rule is one among them.
title: A stranger is refused, whatever it sends
tags: [messages]
market: standard
steps:
  - {send: $message, from: "9309999999", with: $fields}
  - {expect: Validation Acknowledgement, to: "9309999999", error: FAILED BUSINESS VALIDATION, rule: sender-known}
examples:
  - {name: Consumer Transfer, message: Consumer Transfer, fields: {AccountNumber: bakery}}
  - {name: Non Market to Market Consumer Transfer, message: Non Market to Market Consumer Transfer, fields: {EBSAccountNumber: florist}}
  - {name: Account Closure, message: Account Closure, fields: {AccountNumber: bakery}}
  - {name: Temporary Disconnection Voluntary, message: Temporary Disconnection Voluntary, fields: {AccountNumber: bakery}}
  - {name: Billing Option Change, message: Billing Option Change, fields: {AccountNumber: bakery}}
  - {name: Consumer History, message: Consumer History, fields: {AccountNumber: bakery}}
  - {name: Special Read, message: Special Read, fields: {AccountNumber: flat}}
  - {name: Meter Option Change, message: Meter Option Change, fields: {AccountNumber: flat}}
  - {name: Demand Response Registration Transfer, message: Demand Response Registration Transfer, fields: {AccountNumber: bakery}}
  - {name: Demand Response De-Registration, message: Demand Response De-Registration, fields: {AccountNumber: mill}}
  - {name: Raw Price Document, message: Raw Price Document}
  - {name: Termination Notification, message: Termination Notification, fields: {TransactionId: "9300000002:000001", AccountNumber: bakery}}
  - {name: New Action Date Notice, message: New Action Date Notice, fields: {TransactionId: "9300000002:000001", ActionDate: +5bd}}
  - {name: Objection Notification, message: Objection Notification, fields: {TransactionId: "9300000006:000001"}}
  - {name: Transaction Acknowledgement, message: Transaction Acknowledgement, fields: {TransactionId: "9300000002:000001"}}
