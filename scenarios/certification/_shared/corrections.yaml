# Finds a system that keeps only a day's first correction, takes a zero for "no value", or loses period 48.
steps:
  - {act: $act, to: $party, accounts: $consumer, day: -3d, until: -1d, as: original}
  - {act: correct-usage, account: $consumer, factor: 2, day: -3d, until: -2d}
  - {expect: $usage, to: $party, about: original}
  - {send: Transaction Acknowledgement, from: $party, about: original}
  - {expect: $adjusted, to: $party, as: upwards}
  - {send: Transaction Acknowledgement, from: $party, about: upwards}
  - check: {consumer: $consumer, status: active}
  - {act: correct-usage, account: $consumer, factor: 0, day: original.received-2d}
  - {act: correct-usage, account: $consumer, factor: 5, day: original.received-1d, period: 48}
  - {expect: $adjusted, to: $party, as: to-zero}
  - {send: Transaction Acknowledgement, from: $party, about: to-zero}
  - {expect: $adjusted, to: $party, as: last-half-hour}
  - {send: Transaction Acknowledgement, from: $party, about: last-half-hour}
  - check: {consumer: $consumer, status: active}
