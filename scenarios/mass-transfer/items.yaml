# Section 3.10. Reading mass-transfer: each item is answered alone, and the header is not answered.
title: The items of a mass transfer stand or fall one by one
tags: [mass-transfer]
market: standard
steps:
  - send: Mass Consumer Transfer
    from: beta
    items:
      - {as: first, with: {AccountNumber: bakery, ActionDate: +10bd}}
      - {as: wrong, with: {AccountNumber: condo, ActionDate: +10bd, Postcode: "000001"}}
      - {as: nameless, with: {AccountNumber: cafe, ActionDate: +10bd, ConsumerName: ""}}
      - {as: repeated, with: {AccountNumber: bakery, ActionDate: +11bd}}
      - {as: last, with: {AccountNumber: clinic, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, about: first, with: {Result: pass}}
  - {expect: Change Pending, to: alpha, about: first}
  - {expect: Validation Acknowledgement, to: beta, about: wrong, error: FAILED BUSINESS VALIDATION, rule: [postcode-matches]}
  - {expect: Validation Acknowledgement, to: beta, about: nameless, error: FAILED MANDATORY VALIDATION, rule: [mandatory]}
  - {expect: Validation Acknowledgement, to: beta, about: repeated, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: [transfer-after-transfer]}
  - {expect: Validation Acknowledgement, to: beta, about: last, with: {Result: pass}}
  - {send: Transaction Acknowledgement, from: alpha, about: first}
  - advance: first.action_date
  - {expect: Change Complete, to: beta, about: first}
  - {expect: Change Complete, to: beta, about: last}
  - check: {consumer: bakery, supplier: beta}
  - check: {consumer: clinic, supplier: beta}
  - check: {consumer: condo, supplier: alpha}
