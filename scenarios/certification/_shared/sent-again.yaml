# Finds a system that adds a day's usage to what it has, or that passes over days older than its newest.
steps:
  - {act: $act, to: $party, accounts: $consumer, day: -2d, until: -1d, as: first}
  - {expect: $usage, to: $party, about: first}
  - {send: Transaction Acknowledgement, from: $party, about: first}
  - {act: $act, to: $party, accounts: $consumer, day: first.received-4d, until: first.received-2d, as: second}
  - {expect: $usage, to: $party, about: second}
  - {send: Transaction Acknowledgement, from: $party, about: second}
  - check: {consumer: $consumer, status: active}
