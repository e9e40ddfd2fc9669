# Sections 3.7.1 and 3.7.3. An NMPR is invoiced for energy, at the prices that the EMC sends.
title: A half hour that had no price is charged on the next invoice after its price arrives
tags: [data, invoice, prices]
readings: {late-price: $reading}
steps:
  - {act: send-invoice, to: beta}
  - {expect: Invoice Data, contains: Energy (USEP), absent: true}
  - {expect: Invoice Data, to: beta, contains: Half Hours Not Charged}
  - {send: Raw Price Document, from: emc}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {act: send-invoice, to: beta}
  - {expect: Invoice Data, to: beta, contains: "Energy (USEP) priced late: account 9301000009", if: $charged}
  - {send: Raw Price Document, from: emc}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {act: send-invoice, to: beta}
  - {expect: Invoice Data, contains: Energy (USEP), absent: true}
examples:
  - {name: charged once, reading: next-invoice, charged: true}
  - {name: never charged, reading: never}
