# Section 9.3.1, step 6 III: the id must be that of a transfer that is waiting for a new date.
title: An aggregator's new date for an unknown id fails
tags: [demand-response]
market: standard
steps:
  - {send: New Action Date Notice, from: peak, with: {TransactionId: "9300000006:ZZZZZZ", ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: peak, error: FAILED BUSINESS VALIDATION, rule: [new-dr-date-known]}
