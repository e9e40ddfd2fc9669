# Section 9.3.4: only an active aggregator can acknowledge an invoice.
title: An aggregator that has closed is sent no invoice, final bill or usage
tags: [data, invoice]
market: {base: standard, data: {schedules: {usage: day, invoices: day}}}
steps:
  - {act: close-dra, by: EMC, dra: flex, date: +1d}
  - advance: +2d
  - {act: send-invoice, to: flex, refused: true}
  - {expect: Invoice Data, to: peak}
  - {expect: Invoice Data, to: flex, absent: true}
  - {expect: Usage Data, to: flex, absent: true}
