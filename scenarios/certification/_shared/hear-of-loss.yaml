# The rival asks for the party's consumer `own`, on `date`. The request is named `id`.
steps:
  - {send: $type, from: $rival, as: $id, with: {AccountNumber: $own, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $rival, with: {Result: pass}}
  - {expect: Change Pending, to: $party, about: $id}
  - {send: Transaction Acknowledgement, from: $party, about: $id}
