# Finds a system that lets the copy of an earlier correction undo a later one.
steps:
  - {act: correct-usage, account: $consumer, factor: 1.5}
  - {act: correct-usage, account: $consumer, factor: 0.5}
  - {expect: $adjusted, to: $party, as: first}
  - {send: Transaction Acknowledgement, from: $party, about: first}
  - {expect: $adjusted, to: $party, as: second}
  - {send: Transaction Acknowledgement, from: $party, about: second}
  - {repeat: $adjusted, to: $party, about: first}
  - check: {consumer: $consumer, status: active}
