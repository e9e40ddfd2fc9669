# Finds a system whose columns are too narrow for a large consumer, or that passes over a correction which is
# small, or which is for a month that it has closed.
steps:
  - {act: send-usage, to: $party, accounts: $consumer, day: -80d, until: -1d, as: original}
  - {act: correct-usage, account: $consumer, factor: 1.002, day: -1d}
  - {act: correct-usage, account: $consumer, factor: 0.5, day: -80d}
  - {act: correct-usage, account: $consumer, factor: 100, day: -4d, until: -2d}
  - {expect: Usage Data, to: $party, about: original}
  - {send: Transaction Acknowledgement, from: $party, about: original}
  - {expect: $adjusted, to: $party, as: small}
  - {send: Transaction Acknowledgement, from: $party, about: small}
  - {expect: $adjusted, to: $party, as: old}
  - {send: Transaction Acknowledgement, from: $party, about: old}
  - {expect: $adjusted, to: $party, as: large}
  - {send: Transaction Acknowledgement, from: $party, about: large}
  - {act: send-invoice, to: $party, accounts: $consumer, as: invoice}
  - {expect: Invoice Data, to: $party, about: invoice}
  - {send: Transaction Acknowledgement, from: $party, about: invoice}
  - check: {consumer: $consumer, status: active}
