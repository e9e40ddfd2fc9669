# Section 4.1, and the test on the id in every request's section. Reading rejected-id.
title: An id that has been used fails, and leaves the first request alone
tags: [messages]
market: standard
steps:
  - {send: Consumer Transfer, from: $sender, as: first, with: {AccountNumber: clinic, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {send: $message, from: $sender, with: {TransactionId: first, AccountNumber: $consumer, EBSAccountNumber: $regulated}}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: [transaction-id-unique]}
  - advance: first.action_date
  - {expect: Change Complete, to: $sender, about: first}
examples:
  - {name: a resend, message: Consumer Transfer, sender: alpha, consumer: clinic}
  - {name: a transfer from EBS, message: Non Market to Market Consumer Transfer, sender: alpha, regulated: cottage}
  - {name: a closure, message: Account Closure, sender: alpha, consumer: bakery}
  - {name: a disconnection, message: Temporary Disconnection Voluntary, sender: alpha, consumer: bakery}
  - {name: a billing option change, message: Billing Option Change, sender: alpha, consumer: bakery}
  - {name: a history request, message: Consumer History, sender: alpha, consumer: bakery}
  - {name: a special read, message: Special Read, sender: alpha, consumer: flat}
  - {name: a meter option change, message: Meter Option Change, sender: alpha, consumer: flat}
  - {name: a registration, message: Demand Response Registration Transfer, sender: emc, consumer: plant}
  - {name: a de-registration, message: Demand Response De-Registration, sender: emc, consumer: refinery}
  - {name: prices, message: Raw Price Document, sender: emc}
