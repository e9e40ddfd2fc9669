# Sections 3.7.3 and 6.1.
title: The EMC's prices are answered, and their content is not part of the verdict
tags: [data, prices]
steps:
  - {send: Raw Price Document, from: $sender, as: prices, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, rule: $rules, if: $rules}
  - {check: {transaction: prices, state: completed, notes: $notes}, if: $accepted}
examples:
  - {name: a day's prices, sender: emc, accepted: true, notes: []}
  - {name: an id as section 6.1 has it, sender: emc, fields: {TransactionId: EMC000001}, accepted: true, notes: []}
  - {name: content that breaks the layout, sender: emc, fields: {Data: "F,USEP,01-Mar-2025,1"}, accepted: true, notes: [warning]}
  - {name: no data, sender: emc, fields: {Data: ""}, rules: [mandatory]}
  - {name: an unknown format, sender: emc, fields: {ContentFormat: PDF}, rules: [field-value]}
  - {name: from a retailer, sender: alpha, rules: [sender-type]}
