# Table 9.3.3 lists only transfers from a DRA, and step 5 takes objections only from one.
title: Only a DRA that is losing a consumer to another aggregator may object
tags: [demand-response]
market: standard
ignore: [Change Pending]
steps:
  - {send: Demand Response Registration Transfer, from: flex, as: move, with: {AccountNumber: $consumer, RequestType: $type, LoadFacility: FLEX-2, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {send: Transaction Acknowledgement, from: emc, about: move, if: $acknowledged}
  - {send: Objection Notification, from: $objector, about: move}
  - {expect: Validation Acknowledgement, to: $objector, error: FAILED BUSINESS VALIDATION, rule: $rule}
examples:
  - {name: the EMC for a direct aggregator, consumer: refinery, type: DTF, acknowledged: true, objector: emc, rule: sender-type}
  - {name: a load transfer, consumer: mill, type: LTF, objector: flex, rule: objection-by-current-dra}
