# Sections 3.7.1, 3.7.2, 3.7.4 and 9.3.4.
title: Each data file awaits its own recipient's acknowledgement until the end of the next business day
tags: [data]
steps:
  - {act: $act, to: $to, data: $data, compressed: $compressed, as: file}
  - {expect: $type, to: $recipient, about: file, with: {Compressed: $flag}, contains: $contains}
  - {send: Transaction Acknowledgement, from: gamma, about: file}
  - {expect: Validation Acknowledgement, to: gamma, rule: [acknowledgement-awaited]}
  - advance: +1bd 23:59:59
  - check: {transaction: file, awaited: [$recipient], missed: []}
  - advance: +1s
  - check: {transaction: file, missed: [$recipient]}
  - {send: Transaction Acknowledgement, from: $recipient, about: file}
  - check: {transaction: file, state: completed}
examples:
  - {name: usage, act: send-usage, to: alpha, recipient: alpha, type: Usage Data, flag: Y, contains: "Meter ID: M9301000002"}
  - {name: plain usage, act: send-usage, to: beta, recipient: beta, compressed: false, type: Usage Data, flag: N, contains: "Meter ID: M9301000009"}
  - {name: usage for a DMP, act: send-usage, to: plant, recipient: plant, type: Usage Data, flag: Y, contains: "Meter ID: M9301000007"}
  - {name: usage for an aggregator, act: send-usage, to: flex, recipient: flex, type: Usage Data, flag: Y, contains: "Meter ID: M9301000016"}
  - {name: usage for the EMC, act: send-usage, to: emc, recipient: emc, type: Usage Data, flag: Y, contains: '"WEQ"'}
  - {name: SRLP usage, act: send-srlp-usage, to: beta, recipient: beta, type: SRLP Usage Data, flag: Y, contains: "Meter ID: M9301000010,A"}
  - {name: a retailer's invoice, act: send-invoice, to: beta, recipient: beta, type: Invoice Data, flag: Y, contains: <FinalBill>N<}
  - {name: a DMP's plain invoice, act: send-invoice, to: plant, recipient: plant, compressed: false, type: Invoice Data, flag: N, contains: <CustomerInvoiceContent>}
  - {name: an aggregator's invoice, act: send-invoice, to: flex, recipient: flex, type: Invoice Data, flag: Y, contains: DRS MSS Basic Services}
  - {name: vesting data, act: send-vesting, data: "contract,120", recipient: emc, type: Vesting Contract Data, flag: Y, contains: "contract,120"}
