# Section 4.10.1.
title: A batch's id is used only once
tags: [mass-transfer]
market: standard
steps:
  - send: Mass Consumer Transfer
    from: alpha
    with: {HeaderTransactionId: "9300000001:BATCH1"}
    items: [{as: first, with: {AccountNumber: bakery, NewSupplierId: mssl, ActionDate: +10bd}}]
  - {expect: Validation Acknowledgement, to: alpha, about: first, with: {Result: pass}}
  - send: Mass Consumer Transfer
    from: alpha
    with: {HeaderTransactionId: "9300000001:BATCH1"}
    items: [{with: {AccountNumber: cafe, NewSupplierId: mssl, ActionDate: +10bd}}]
  - {expect: Validation Acknowledgement, to: alpha, error: FAILED BUSINESS VALIDATION, rule: [transaction-id-unique], with: {TransactionId: "9300000001:BATCH1"}}
  - advance: first.action_date
  - check: {consumer: bakery, supplier: mssl}
  - check: {consumer: cafe, supplier: alpha}
