# The request named `id` takes effect, and the rival has the consumer `own`. Only the EMC is told.
steps:
  - {expect: Change Complete, to: $rival, about: $id}
  - {expect: Change Complete, to: $party, about: $id, if: $told_of_loss}
  - {send: Transaction Acknowledgement, from: $party, about: $id, if: $told_of_loss}
  - check: {consumer: $own, $holder: $rival}
