# The move is a Change Pending under the same id. Finds a system that drops it as a copy, or keeps the first date.
title: The MSSL moves a DMP's closure
roles: [emc]
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "3.2"
steps:
  - {act: close-account, by: MSSL, as: closure, account: plant, date: +15bd 07:00}
  - {expect: Change Pending, to: emc, about: closure}
  - {send: Transaction Acknowledgement, from: emc, about: closure}
  - {act: move-closure, transaction: closure, date: $date}
  - {expect: Change Pending, to: emc, about: closure}
  - {send: Transaction Acknowledgement, from: emc, about: closure}
  - advance: closure.action_date
  - check: {consumer: plant, status: inactive}
examples:
  - {name: forward, date: +10bd 07:00}
  - {name: back, date: +20bd 22:30}
