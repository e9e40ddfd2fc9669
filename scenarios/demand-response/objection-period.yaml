# Section 9.3.1, step 5: the period runs from the acknowledgement, which here comes a day after the notice.
# Reading objection-alone: with no termination after it, the transfer goes on.
title: An objection must come within the objection period
tags: [demand-response]
market: standard
readings: {objection-window: $window}
steps:
  - include: _transfer-pending.yaml
  - advance: +1bd
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - advance: $objected
  - {send: Objection Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: flex, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
  - advance: move.action_date
  - {expect: Change Complete, to: peak}
  - check: {consumer: mill, dra: peak}
examples:
  - {name: the last second of the third business day, objected: "+3bd 23:59:59", accepted: true}
  - {name: a second later, objected: "+3bd+1d 00:00:00", rules: [objection-in-period]}
  - {name: the fourth day of four, window: 4, objected: "+4bd 23:59:59", accepted: true}
  - {name: after the fourth day of four, window: 4, objected: "+4bd+1d 00:00:00", rules: [objection-in-period]}
