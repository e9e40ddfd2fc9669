# Section 3.10 has no test for a batch with no items (readings reject-empty-batch and mass-header).
title: An empty batch passes, unless the switch rejects it
tags: [mass-transfer]
market: standard
readings: {reject-empty-batch: $reject, mass-header: $header}
steps:
  - send: Mass Consumer Transfer
    from: beta
    body: >-
      <MassConsumerTransfer><Header><HeaderTransactionId>9300000002:BATCH1</HeaderTransactionId>
      <RecordCount>0</RecordCount></Header><Data/></MassConsumerTransfer>
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}, if: $header}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
  - expect: nothing
examples:
  - {name: unanswered, reject: "no"}
  - {name: answered, reject: "no", header: acknowledge}
  - {name: rejected, reject: "yes", rules: [mass-not-empty]}
