# Sections 3.10 and 4.10 do not say whether the header of a good batch is answered (reading mass-header).
title: A good batch is answered under its header's id only if the switch says so
tags: [mass-transfer]
market: standard
readings: {mass-header: $reading}
ignore: [Change Pending]
steps:
  - send: Mass Consumer Transfer
    from: beta
    with: {HeaderTransactionId: "9300000002:BATCH1"}
    items:
      - {as: item, with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {TransactionId: "9300000002:BATCH1", Result: pass}, if: $answered}
  - {expect: Validation Acknowledgement, to: beta, about: item, with: {Result: pass}}
examples:
  - {name: silent, reading: silent}
  - {name: acknowledged, reading: acknowledge, answered: true}
