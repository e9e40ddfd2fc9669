# Finds a system that has closed the account by the morning, and does not take that back.
title: The MSSL calls a closure off some hours before it
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge a termination
section: "3.6"
steps:
  - {act: close-account, by: MSSL, as: closure, account: gym, date: "+10bd 18:00"}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: closure}
  - advance: closure.action_date-8h
  - {act: terminate, by: MSSL, transaction: closure}
  - {expect: Transaction Terminated Notification, to: alpha}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: closure}
  - advance: closure.action_date+1d
  - check: {consumer: gym, status: active}
