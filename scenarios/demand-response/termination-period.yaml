# Section 9.3.1, step 5 II: this period runs from the objection.
title: The objector must terminate within its own period
tags: [demand-response]
market: standard
readings: {objection-window: $window}
steps:
  - include: _transfer-pending.yaml
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - advance: +2bd
  - {send: Objection Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - advance: $terminated
  - {send: Termination Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: flex, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
  - {expect: Transaction Terminated Notification, to: peak, if: $accepted}
  - check: {transaction: move, outcome: $outcome}
examples:
  - {name: the last second of the third business day, terminated: "+3bd 23:59:59", accepted: true, outcome: terminated}
  - {name: a second later, terminated: "+3bd+1d 00:00:00", rules: [objector-in-period], outcome: pending}
  - {name: the fourth day of four, window: 4, terminated: "+4bd 23:59:59", accepted: true, outcome: terminated}
  - {name: after the fourth day of four, window: 4, terminated: "+4bd+1d 00:00:00", rules: [objector-in-period], outcome: pending}
