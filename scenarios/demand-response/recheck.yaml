# Section 9.3.1, step 6, and reading objection-alone: the date is checked when the objection period ends.
title: A late acknowledgement can push the objection period too near the date
tags: [demand-response]
market: standard
steps:
  - include: _transfer-pending.yaml
  - advance: $acknowledged
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - advance: move.action_date+1d
  - {expect: $message, to: peak, about: move}
  - check: {consumer: mill, dra: $dra}
examples:
  - {name: the period ends a business day before, acknowledged: move.action_date-4bd, message: Change Complete, dra: peak}
  - {name: the period ends on the day, acknowledged: move.action_date-3bd, message: New Date Required, dra: flex}
