# Sections 3.2 and 9.3.3: only an active account can be de-registered (reading registration-end).
title: A consumer leaves demand response when its account closes
tags: [closure]
market: standard
readings: {registration-end: $reading}
steps:
  - {send: Account Closure, from: alpha, as: closure, with: {AccountNumber: mill, ActionDate: "+10bd 12:00"}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: closure.action_date
  - {expect: Invoice Data, to: alpha}
  - {expect: Invoice Data, to: flex, if: $ends}
  - {check: {consumer: mill, status: inactive, dra: none, load_facility: none}, if: $ends}
  - {check: {consumer: mill, status: inactive, dra: flex, load_facility: FLEX-1}, if: $stays}
examples:
  - {name: with the account, reading: with-account, ends: true}
  - {name: never, reading: never, stays: true}
