# Finds a system that follows only the first move of a closure.
title: The MSSL postpones a closure, and then brings it forward
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "3.2"
steps:
  - {act: close-account, by: consumer, as: closure, account: gym, date: "+10bd 09:00"}
  - {expect: Change Pending, to: alpha, about: closure}
  - {send: Transaction Acknowledgement, from: alpha, about: closure}
  - {act: move-closure, by: MSSL, transaction: closure, date: "+20bd 09:00"}
  - {expect: Change Pending, to: alpha, about: closure}
  - {send: Transaction Acknowledgement, from: alpha, about: closure}
  - {act: move-closure, by: MSSL, transaction: closure, date: "+13bd 09:00"}
  - {expect: Change Pending, to: alpha, about: closure}
  - {send: Transaction Acknowledgement, from: alpha, about: closure}
  - advance: closure.action_date
  - check: {consumer: gym, status: inactive}
