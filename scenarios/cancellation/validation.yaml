# Sections 3.6 and 9.3.2, step 2.
title: A cancellation is refused for one fault at a time, and the request goes on
tags: [cancellation]
market: standard
ignore: [Change Pending]
steps:
  - {send: $message, from: $requester, as: request, with: {AccountNumber: $consumer, ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: $requester, with: {Result: pass}}
  - {send: Termination Notification, from: $sender, about: request, with: {AccountNumber: $account, TransactionId: $id, SendingPartyType: $party_type}}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules}
  - check: {transaction: request, outcome: pending}
examples:
  - {name: an unknown id, message: Consumer Transfer, requester: beta, consumer: bakery, sender: beta, account: bakery, id: "9300000002:ZZZZZZ", rules: [transaction-known]}
  - {name: another account, message: Consumer Transfer, requester: beta, consumer: bakery, sender: beta, account: cafe, rules: [termination-account-matches]}
  - {name: an unknown account, message: Consumer Transfer, requester: beta, consumer: bakery, sender: beta, account: "9309999999", rules: account-exists}
  - {name: by the losing retailer, message: Consumer Transfer, requester: beta, consumer: bakery, sender: alpha, rules: [termination-allowed]}
  - {name: by another DMP, message: Consumer Transfer, requester: beta, consumer: plant, sender: refinery, account: plant, rules: [termination-allowed]}
  - {name: a DMP's closure by the EMC, message: Account Closure, requester: plant, consumer: plant, sender: emc, rules: [termination-allowed]}
  - {name: a billing option change by another retailer, message: Billing Option Change, requester: alpha, consumer: bakery, sender: beta, rules: [termination-allowed]}
  - {name: a registration by another aggregator, message: Demand Response Registration Transfer, requester: flex, consumer: bakery, sender: peak, rules: [termination-allowed]}
  - {name: a registration for another account, message: Demand Response Registration Transfer, requester: flex, consumer: bakery, sender: flex, account: cafe, rules: [termination-account-matches]}
  - {name: a registration for an unknown account, message: Demand Response Registration Transfer, requester: flex, consumer: bakery, sender: flex, account: "9309999999", rules: account-exists}
  - {name: an aggregator's unknown id, message: Demand Response Registration Transfer, requester: flex, consumer: bakery, sender: flex, account: bakery, id: "9300000005:ZZZZZZ", rules: [transaction-known]}
  - {name: a registration with CE, message: Demand Response Registration Transfer, requester: flex, consumer: bakery, sender: flex, party_type: CE, rules: [sending-party-type]}
  - {name: a de-registration by the DMP, message: Demand Response De-Registration, requester: emc, consumer: refinery, sender: refinery, rules: sender-type}
  - {name: a transfer by an aggregator, message: Consumer Transfer, requester: beta, consumer: mill, sender: flex, rules: sender-type}
