# Section 3.1, step 4: one business day to acknowledge New Date Required, and two from it to give the date.
title: A late new date is recorded, and still taken
tags: [transfer]
market: standard
steps:
  - include: _new-date-required.yaml
  - advance: $before_acknowledging
  - {send: Transaction Acknowledgement, from: beta, about: switch}
  - advance: $before_the_date
  - {send: New Action Date Notice, from: beta, about: switch, with: {ActionDate: +5bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - check: {transaction: switch, state: scheduled, missed: $missed}
examples:
  - {name: both at the last second, before_acknowledging: "+1bd 23:59:59", before_the_date: "+1bd 23:59:59", missed: 0}
  - {name: the acknowledgement a second late, before_acknowledging: "+1bd+1d 00:00:00", missed: 1}
  - {name: the date a second late, before_the_date: "+2bd+1d 00:00:00", missed: 1}
