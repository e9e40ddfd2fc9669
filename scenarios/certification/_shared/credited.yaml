# Finds a system that ignores a correction, adds it, applies it only upwards or only to unbilled days, or drops
# the sign of a credit.
steps:
  - advance: +3bd 10:00
  - {act: $act, to: $party, accounts: $consumer, day: -3d, until: -1d, as: original}
  - {act: $act, to: $party, accounts: $consumer, day: -3d, until: -1d, as: copy}
  - {act: send-invoice, to: $party, accounts: $consumer, as: invoice}
  - {expect: $usage, to: $party, about: original}
  - {send: Transaction Acknowledgement, from: $party, about: original}
  - {expect: $usage, to: $party, about: copy}
  - {send: Transaction Acknowledgement, from: $party, about: copy}
  - {expect: Invoice Data, to: $party, about: invoice}
  - {send: Transaction Acknowledgement, from: $party, about: invoice}
  - check: {consumer: $consumer, status: active}
  - {act: correct-usage, account: $consumer, factor: 0.1, day: original.received-3d, until: original.received-2d}
  - {act: send-invoice, to: $party, accounts: $consumer, as: credit}
  - {expect: $adjusted, to: $party, as: correction}
  - {send: Transaction Acknowledgement, from: $party, about: correction}
  - {expect: Invoice Data, to: $party, about: credit, contains: $credit}
  - {send: Transaction Acknowledgement, from: $party, about: credit}
  - check: {consumer: $consumer, status: active}
