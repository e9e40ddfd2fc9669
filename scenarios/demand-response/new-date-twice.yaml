# Section 9.3.1, step 6 VI.
title: A second late acknowledgement asks for a date once more
tags: [demand-response]
market: standard
steps:
  - include: _new-date-required.yaml
  - {send: New Action Date Notice, from: peak, about: move, with: {ActionDate: +12bd}}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {expect: Change Pending, to: flex}
  - advance: move.action_date
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - {expect: New Date Required, to: peak}
  - check: {consumer: mill, dra: flex}
