# Finds a system that takes the consumer on at the date that it asked for, though no Change Complete has come.
steps:
  - {send: $type, from: $party, as: gain, with: {AccountNumber: $theirs}, require: {ActionDate: $lead}}
  - {expect: Validation Acknowledgement, to: $party, with: {Result: pass}}
  - {expect: Change Pending, to: $rival}
  - advance: gain.action_date+2bd 10:00
  - {include: terminate.yaml, with: {id: gain}}
  - check: {consumer: $theirs, $holder: $rival}
