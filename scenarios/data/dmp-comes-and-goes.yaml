# Section 2.1, rows 7 and 8: a DMP receives invoices and usage.
title: A consumer gets its own usage and invoices for the days on which it is a DMP
tags: [data, invoice]
start: 2025-03-03
ignore: [Change Pending, Change Complete]
steps:
  - {act: send-usage, to: "9301000002", refused: true}
  - {act: transfer, account: bakery, to: emc, date: 2025-03-05}
  - advance: 2025-03-07 10:00
  - {expect: Invoice Data, to: alpha, contains: [<FinalBill>Y<, <EndBillingDate>20250304<]}
  - {act: send-invoice, to: "9301000002"}
  - {expect: Invoice Data, to: "9301000002", contains: [<CustomerInvoiceContent>, <StartBillingDate>20250305<, <EndBillingDate>20250306<]}
  - {act: transfer, account: bakery, to: beta, date: 2025-03-09}
  - advance: 2025-03-11 10:00
  - {expect: Invoice Data, to: "9301000002", as: bill, contains: [<FinalBill>Y<, <StartBillingDate>20250307<, <EndBillingDate>20250308<]}
  - {act: send-usage, to: "9301000002", day: 2025-03-03, until: 2025-03-10}
  - {expect: Usage Data, contains: "04/03/25,", absent: true}
  - {expect: Usage Data, contains: "09/03/25,", absent: true}
  - {expect: Usage Data, to: "9301000002", as: file, contains: ["05/03/25,1,", "08/03/25,48,"]}
  - {send: Transaction Acknowledgement, from: "9301000002", about: bill}
  - {send: Transaction Acknowledgement, from: "9301000002", about: file}
  - check: {transaction: bill, state: completed}
  - check: {transaction: file, state: completed}
