# Section 9.3.1, step 5 II: after an objection, the termination comes from the current aggregator, with SE.
title: Nobody else can end a transfer on the strength of an objection
tags: [demand-response]
market:
  base: standard
  participants: [{id: "9300000050", type: DRA, alias: third}]
steps:
  - include: _transfer-pending.yaml
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - {send: Objection Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {send: Termination Notification, from: $sender, about: move, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, rule: $rule}
  - check: {transaction: move, state: awaiting-termination}
examples:
  - {name: a third aggregator, sender: third, rule: [termination-allowed]}
  - {name: the EMC, sender: emc, rule: [termination-allowed]}
  - {name: the consumer's retailer, sender: alpha, rule: sender-type}
  - {name: the objector with CE, sender: flex, fields: {SendingPartyType: CE}, rule: [sending-party-type]}
  - {name: the objector with no consumer's name, sender: flex, fields: {ConsumerName: ""}, rule: [mandatory]}
