# The party's request crosses the notice of an earlier change, so it is rejected. That change is then called off, and
# the consumer stays as it was. Finds a system that books a request without waiting for the answer.
steps:
  - {act: $act, by: $by, as: earlier, account: $consumer, date: "+10bd 09:00", crosses: true}
  - {send: $request, from: $party, as: refused, with: $fields, require: $require}
  - {expect: Change Pending, to: $party, about: earlier}
  - {expect: Validation Acknowledgement, to: $party, about: refused, error: FAILED MULTIPLE TRANSACTION VALIDATION}
  - {send: Transaction Acknowledgement, from: $party, about: earlier}
  - {act: terminate, by: $ended_by, transaction: earlier}
  - {expect: Transaction Terminated Notification, to: $party, about: earlier}
  - {send: Termination Transaction Acknowledgement, from: $party, about: earlier}
  - advance: +21bd
  - check: {consumer: $consumer, $holder: $party, status: active}
