# Finds a system that reads only a file's first block, or lets one meter overwrite another of the same account.
steps:
  - {act: $act, to: $party, accounts: $consumer $neighbour, day: -2d, until: -1d, as: original}
  - {expect: $usage, to: $party, about: original}
  - {send: Transaction Acknowledgement, from: $party, about: original}
  - check: {consumer: $consumer, status: active}
  - {act: correct-usage, account: $consumer, factor: 0.8, day: original.received-1d}
  - {expect: $adjusted, to: $party, as: correction}
  - {send: Transaction Acknowledgement, from: $party, about: correction}
  - check: {consumer: $consumer, status: active}
