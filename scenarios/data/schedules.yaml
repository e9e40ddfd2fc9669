# Sections 3.7.1, 3.7.2 and 9.3.4.
title: Periodic files come by the market file's schedules
tags: [data]
market: {base: standard, data: {compressed: $compressed, schedules: $schedules}}
steps:
  - advance: +1d 05:59:59
  - {expect: $type, absent: true}
  - advance: +1s
  - {expect: $type, to: $recipient, as: file, with: {Compressed: $flag}}
  - {expect: $type, to: $recipient, absent: true}
  - {expect: $type, to: gamma, absent: true}
  - {send: Transaction Acknowledgement, from: $recipient, about: file}
  - check: {transaction: file, state: completed}
  - advance: +1d
  - {expect: $type, to: $recipient}
examples:
  - {name: usage, schedules: {usage: day}, type: Usage Data, recipient: alpha, flag: Y}
  - {name: plain usage, schedules: {usage: day}, compressed: false, type: Usage Data, recipient: peak, flag: N}
  - {name: SRLP usage, schedules: {srlp-usage: day}, type: SRLP Usage Data, recipient: beta, flag: Y}
  - {name: the EMC's usage, schedules: {emc-usage: day}, type: Usage Data, recipient: emc, flag: Y}
  - {name: invoices, schedules: {invoices: day}, type: Invoice Data, recipient: plant, flag: Y}
