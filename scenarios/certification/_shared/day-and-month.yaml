# A usage file writes its dates as dd/mm/yy. Each file has the one day, so nothing else in it shows the order.
steps:
  - advance: next_ambiguous_day+1d 10:00
  - {act: $act, to: $party, accounts: $consumer, as: original}
  - {expect: $usage, to: $party, about: original}
  - {send: Transaction Acknowledgement, from: $party, about: original}
  - check: {consumer: $consumer, status: active}
  - {act: correct-usage, account: $consumer, factor: 1.25, day: original.received-1d}
  - {expect: $adjusted, to: $party, as: correction}
  - {send: Transaction Acknowledgement, from: $party, about: correction}
  - check: {consumer: $consumer, status: active}
