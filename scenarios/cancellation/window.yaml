# Section 3.6, step 2: it is too late unless the request falls due later than the midnight that opens B(3).
# Section 7 says two days, which is the other value of reading cancel-window.
title: A request can be cancelled until three business days before it
tags: [cancellation]
market: standard
readings: {cancel-window: $window}
steps:
  - {send: $message, from: $sender, as: request, with: {AccountNumber: mill, NewSupplierId: $new, RequestType: $type, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - advance: $cancelled
  - {send: Termination Notification, from: $sender, about: request}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
  - {check: {transaction: request, outcome: terminated}, if: $accepted}
  - {check: {transaction: request, outcome: pending}, if: $rules}
examples:
  - {name: a transfer on the third business day, message: Consumer Transfer, sender: alpha, new: mssl, date: +15bd, cancelled: "+12bd 23:59:59", accepted: true}
  - {name: a transfer on the second, message: Consumer Transfer, sender: alpha, new: mssl, date: +15bd, cancelled: "+13bd 00:00:00", rules: [termination-in-time]}
  - {name: a next-day transfer at once, message: Consumer Transfer, sender: alpha, new: mssl, date: +1bd, rules: [termination-in-time]}
  - {name: a closure at 00:30 on the third, message: Account Closure, sender: alpha, date: "+15bd 00:30", cancelled: +12bd, accepted: true}
  - {name: a closure at 00:00 on the third, message: Account Closure, sender: alpha, date: "+15bd 00:00", cancelled: +12bd, rules: [termination-in-time]}
  - {name: a disconnection on the third, message: Temporary Disconnection Voluntary, sender: alpha, date: "+15bd 09:00", cancelled: +12bd, accepted: true}
  - {name: a disconnection on the second, message: Temporary Disconnection Voluntary, sender: alpha, date: "+15bd 09:00", cancelled: +13bd, rules: [termination-in-time]}
  - {name: a billing option change on the third, message: Billing Option Change, sender: alpha, date: +15bd, cancelled: +12bd, accepted: true}
  - {name: a billing option change on the second, message: Billing Option Change, sender: alpha, date: +15bd, cancelled: +13bd, rules: [termination-in-time]}
  - {name: a load transfer on the third, message: Demand Response Registration Transfer, sender: flex, type: LTF, date: +15bd, cancelled: +12bd, accepted: true}
  - {name: a load transfer on the second, message: Demand Response Registration Transfer, sender: flex, type: LTF, date: +15bd, cancelled: +13bd, rules: [termination-in-time]}
  - {name: a de-registration on the third, message: Demand Response De-Registration, sender: flex, date: "+15bd 09:00", cancelled: +12bd, accepted: true}
  - {name: a de-registration on the second, message: Demand Response De-Registration, sender: flex, date: "+15bd 09:00", cancelled: +13bd, rules: [termination-in-time]}
  - {name: the second in a window of two, window: 2, message: Consumer Transfer, sender: alpha, new: mssl, date: +15bd, cancelled: +13bd, accepted: true}
  - {name: the first in a window of two, window: 2, message: Consumer Transfer, sender: alpha, new: mssl, date: +15bd, cancelled: +14bd, rules: [termination-in-time]}
