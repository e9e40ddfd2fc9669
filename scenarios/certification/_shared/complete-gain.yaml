# The request named `id` takes effect, and the party has the consumer `theirs`.
steps:
  - {expect: Change Complete, to: $party, about: $id}
  - {send: Transaction Acknowledgement, from: $party, about: $id}
  - check: {consumer: $theirs, $holder: $party}
