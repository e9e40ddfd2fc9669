# Sections 3.10 and 4.10. The gym belongs to another business partner than the bakery.
title: A fault in the batch fails it whole, under the header's id
tags: [mass-transfer]
market: standard
steps:
  - send: Mass Consumer Transfer
    from: $sender
    with: {HeaderTransactionId: $id, RecordCount: $count}
    items:
      - {with: {AccountNumber: bakery, ActionDate: +10bd}}
      - {with: {AccountNumber: $second, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: $sender, error: $error, rule: $rules, with: {TransactionId: $id}}
  - advance: +11bd
  - check: {consumer: bakery, supplier: alpha}
examples:
  - {name: a count too high, sender: beta, id: "9300000002:BATCH1", second: cafe, count: 3, error: FAILED BUSINESS VALIDATION, rules: [mass-count]}
  - {name: a count too low, sender: beta, id: "9300000002:BATCH1", second: cafe, count: 1, error: FAILED BUSINESS VALIDATION, rules: [mass-count]}
  - {name: two business partners, sender: beta, id: "9300000002:BATCH1", second: gym, error: FAILED BUSINESS VALIDATION, rules: [mass-business-partner]}
  - {name: from the EMC, sender: emc, id: "9300000008:BATCH1", second: cafe, error: FAILED BUSINESS VALIDATION, rules: [sender-type]}
  - {name: no count, sender: beta, id: "9300000002:BATCH1", second: cafe, count: "", error: FAILED MANDATORY VALIDATION, rules: [mandatory]}
  - {name: a count in words, sender: beta, id: "9300000002:BATCH1", second: cafe, count: two, error: UNRECOGNISED VALUE, rules: [field-form]}
