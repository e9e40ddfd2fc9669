# Section 3.6 and reading cancel-window: only the MSSL is free of the window.
title: The MSSL may terminate to the last, and the consumer only in time
tags: [acts]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: clinic, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - advance: $when
  - {expect: Change Complete, to: beta, if: $complete}
  - {act: terminate, by: $by, transaction: switch, refused: $rules}
  - {expect: Transaction Terminated Notification, to: beta, if: $accepted}
  - check: {transaction: switch, outcome: $outcome}
examples:
  - {name: the consumer three business days before, by: consumer, when: +7bd, accepted: true, outcome: terminated}
  - {name: the consumer two business days before, by: consumer, when: +8bd, rules: [termination-in-time], outcome: pending}
  - {name: the MSSL a second before, by: MSSL, when: "+10bd 00:00:00", accepted: true, outcome: terminated}
  - {name: the MSSL too late, by: MSSL, when: "+10bd 00:00:01", complete: true, rules: [transaction-pending], outcome: completed}
