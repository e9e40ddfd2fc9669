# Section 3.1, step 4: when the acknowledgement comes, the date must still be the next business day or later.
title: Even a punctual acknowledgement can leave a date too close
tags: [transfer]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - advance: +1bd
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {expect: New Date Required, to: beta, about: switch, if: $too_close}
  - check: {transaction: switch, state: $state, missed: 0}
examples:
  - {name: still the next business day, date: +2bd, state: scheduled}
  - {name: a day sooner, date: +2bd-1d, too_close: true, state: awaiting-new-date-acknowledgement}
