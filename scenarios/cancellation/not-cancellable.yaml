# Section 3.6, step 2.
title: A DMP cannot cancel what the MSSL imposes on it
tags: [cancellation]
market: standard
steps:
  - {act: $act, by: MSSL, account: plant, date: "+15bd 09:00", as: imposed}
  - {expect: Change Pending, to: emc}
  - {send: Termination Notification, from: plant, about: imposed}
  - {expect: Validation Acknowledgement, to: plant, error: FAILED BUSINESS VALIDATION, rule: $rules}
  - check: {transaction: imposed, outcome: pending}
examples:
  - {name: a closure, act: close-account, rules: [termination-not-mssl-closure]}
  - {name: an involuntary disconnection, act: disconnect-involuntary, rules: [termination-allowed]}
