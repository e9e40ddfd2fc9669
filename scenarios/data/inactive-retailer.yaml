# The manual's change 1.13: a retailer must be active to receive invoices. By sections 3.7.1 and 3.7.2 it
# could not acknowledge a file.
title: An inactive retailer is sent no invoice, final bill or usage
tags: [data, invoice]
ignore: [Change Pending, Change Complete]
market:
  base: standard
  consumers: [{alias: gym, supplier: dormant}]
  data: {schedules: {usage: day, invoices: day}}
steps:
  - {act: send-invoice, to: dormant, refused: true}
  - {act: send-usage, to: dormant, refused: true}
  - {act: correct-usage, account: gym, factor: "2"}
  - {act: transfer, account: gym, to: beta, date: +2d, as: rescue}
  - advance: +3d
  - check: {transaction: rescue, outcome: completed}
  - {expect: Invoice Data, to: beta, contains: "9301000006"}
  - {expect: Invoice Data, to: dormant, absent: true}
  - {expect: Usage Data, to: dormant, absent: true}
  - {expect: Adjusted Usage Data, to: dormant, absent: true}
