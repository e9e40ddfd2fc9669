# Section 3.1, step 6.
title: An account that awaits activation is transferred with no Change Complete
tags: [transfer]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: newbuild, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - advance: switch.action_date
  - check: {consumer: newbuild, supplier: beta}
  - check: {transaction: switch, outcome: completed}
