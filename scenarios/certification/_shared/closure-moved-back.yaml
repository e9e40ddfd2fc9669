# The third Change Pending says what the first did. Finds a system that takes it for a copy, and keeps the second date.
steps:
  - {act: close-account, by: consumer, as: closure, account: $own, date: "+15bd 09:00"}
  - {expect: Change Pending, to: $party, about: closure}
  - {send: Transaction Acknowledgement, from: $party, about: closure}
  - {act: move-closure, by: MSSL, transaction: closure, date: "closure.action_date+7d 09:00"}
  - {expect: Change Pending, to: $party, about: closure}
  - {send: Transaction Acknowledgement, from: $party, about: closure}
  - {act: move-closure, by: MSSL, transaction: closure, date: "closure.action_date-7d 09:00"}
  - {expect: Change Pending, to: $party, about: closure}
  - {send: Transaction Acknowledgement, from: $party, about: closure}
  - advance: closure.action_date
  - check: {consumer: $own, status: inactive}
