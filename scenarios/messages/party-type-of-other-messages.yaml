# Sections 3.3, 3.5, 3.6, 3.7.3 and 9.3.1: each message's party type is SE, or SE or CE.
title: A party type that the message may not have is unrecognised
tags: [messages]
market: standard
steps:
  - {send: $message, from: $sender, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, error: UNRECOGNISED VALUE, rule: [field-value], with: {ErrorAttribute: SendingPartyType}}
examples:
  - {name: CE on prices, message: Raw Price Document, sender: emc, fields: {SendingPartyType: CE}}
  - {name: CE on an objection, message: Objection Notification, sender: flex, fields: {TransactionId: "9300000006:000001", SendingPartyType: CE}}
  - {name: ME on a disconnection, message: Temporary Disconnection Voluntary, sender: alpha, fields: {AccountNumber: bakery, SendingPartyType: ME}}
  - {name: ME on a history request, message: Consumer History, sender: alpha, fields: {AccountNumber: bakery, SendingPartyType: ME}}
  - {name: ME on a cancellation, message: Termination Notification, sender: beta,
     fields: {TransactionId: "9300000002:000001", AccountNumber: bakery, SendingPartyType: ME}}
