# Section 9.3.1, step 6. Reading pending-after-new-date: there is no second objection period.
title: A new date goes back to the current aggregator
tags: [demand-response]
market: standard
steps:
  - include: _new-date-required.yaml
  - {send: New Action Date Notice, from: peak, about: move, with: {ActionDate: +12bd}}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {expect: Change Pending, to: flex, with: {ActionDate: "+12bd 00:00:01"}}
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - {send: Objection Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, error: FAILED BUSINESS VALIDATION, rule: [objection-in-period]}
  - advance: move.action_date
  - {expect: Change Complete, to: peak}
  - check: {consumer: mill, dra: peak}
