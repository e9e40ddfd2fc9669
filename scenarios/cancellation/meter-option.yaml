# Section 7.1.11.
title: A meter option change can be cancelled until it takes effect
tags: [cancellation]
market: standard
ignore: [Change Complete]
steps:
  - {send: Meter Option Change, from: alpha, as: change, with: {AccountNumber: flat, MeterOption: AMI}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: $cancelled
  - {send: Termination Notification, from: alpha, about: change}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: alpha, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
  - advance: +2bd
  - check: {consumer: flat, meter: $meter}
examples:
  - {name: a second before, cancelled: "+1bd 00:00:00", accepted: true, meter: SRLP}
  - {name: once it has, cancelled: "+1bd 00:00:01", rules: [transaction-pending], meter: AMI}
