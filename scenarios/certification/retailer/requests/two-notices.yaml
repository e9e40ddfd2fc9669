# Finds a system in which an account's second Change Pending overwrites its first, or a termination ends both.
title: A closure and an earlier disconnection are announced, and one is terminated
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge a termination
section: "3.6"
steps:
  - {act: close-account, by: MSSL, as: closure, account: gym, date: +15bd 09:00}
  - {act: disconnect-involuntary, as: disconnection, account: gym, date: +10bd 09:00}
  - {expect: Change Pending, to: alpha, about: closure}
  - {send: Transaction Acknowledgement, from: alpha, about: closure}
  - {expect: Change Pending, to: alpha, about: disconnection}
  - {send: Transaction Acknowledgement, from: alpha, about: disconnection}
  - {act: terminate, by: MSSL, transaction: disconnection}
  - {expect: Transaction Terminated Notification, to: alpha, about: disconnection}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: disconnection}
  - advance: closure.action_date
  - check: {consumer: gym, status: inactive}
