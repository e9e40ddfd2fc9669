# Sections 3.2, 3.3 and 9.4.2 under the other value of reading half-hour.
title: A time between half hours can be rounded up
tags: [closure]
market: standard
readings: {half-hour: round-up}
steps:
  - {send: $message, from: $sender, as: request, with: {AccountNumber: mill, ActionDate: $sent}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - check: {transaction: request, action_date: $taken}
examples:
  - {name: a closure, message: Account Closure, sender: alpha, sent: "+10bd 09:00:01", taken: "+10bd 09:30"}
  - {name: a closure on the half hour, message: Account Closure, sender: alpha, sent: "+10bd 09:30", taken: "+10bd 09:30"}
  - {name: a disconnection, message: Temporary Disconnection Voluntary, sender: alpha, sent: "+10bd 23:45", taken: "+10bd+1d 00:00"}
  - {name: a de-registration, message: Demand Response De-Registration, sender: flex, sent: "+10bd 09:31", taken: "+10bd 10:00"}
