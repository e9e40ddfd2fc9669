# In UTC the first is on the day before. Taken for UTC, the second is on the day after.
title: Hear of a closure at an end of the day
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "7.1.2"
steps:
  - {act: close-account, by: consumer, as: closure, account: gym, date: $date}
  - {expect: Change Pending, to: alpha, with: {ActionType: Account Closure}}
  - {send: Transaction Acknowledgement, from: alpha, about: closure}
  - advance: closure.action_date
  - check: {consumer: gym, status: inactive}
examples:
  - {name: early, date: +10bd 07:00}
  - {name: late, date: +10bd 22:30}
