# Reading repeated-delivery: a copy may be acknowledged or passed over, but must not undo the correction or
# be booked twice.
steps:
  - {act: send-usage, to: $party, accounts: $consumer, day: -2d, until: -1d, as: original}
  - {act: correct-usage, account: $consumer, factor: 0.5}
  - {act: send-invoice, to: $party, accounts: $consumer, as: invoice}
  - {expect: Usage Data, to: $party, about: original}
  - {send: Transaction Acknowledgement, from: $party, about: original}
  - {expect: $adjusted, to: $party, as: correction}
  - {send: Transaction Acknowledgement, from: $party, about: correction}
  - {expect: Invoice Data, to: $party, about: invoice}
  - {send: Transaction Acknowledgement, from: $party, about: invoice}
  - {repeat: Usage Data, to: $party, about: original}
  - {repeat: Invoice Data, to: $party, about: invoice}
  - check: {consumer: $consumer, status: active}
