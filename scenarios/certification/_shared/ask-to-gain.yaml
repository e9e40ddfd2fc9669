# The party asks for the consumer `theirs`, which the rival has, on `date`. The request is named `id`.
steps:
  - {send: $type, from: $party, as: $id, with: {AccountNumber: $theirs}, require: {ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $party, with: {Result: pass}}
  - {expect: Change Pending, to: $rival, about: $id}
  - {send: Transaction Acknowledgement, from: $rival, about: $id}
