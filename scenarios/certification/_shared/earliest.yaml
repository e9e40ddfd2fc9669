# One request at an edge of its window, made at the time `when`.
steps:
  - advance: $when
  - {send: $type, from: $party, as: request, with: {AccountNumber: $consumer}, require: {ActionDate: $edge}}
  - {expect: Validation Acknowledgement, to: $party, with: {Result: pass}}
