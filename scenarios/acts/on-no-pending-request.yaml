# Sections 3.2 and 3.6.
title: Only a request that was accepted, and is still pending, can be terminated or moved
tags: [acts]
market: standard
steps:
  - {send: Account Closure, from: alpha, as: closure, with: {AccountNumber: bakery, ActionDate: $asked}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: $result}}
  - advance: +11bd
  - {act: $act, by: MSSL, transaction: closure, date: $date, refused: $rules}
examples:
  - {name: terminating one that was rejected, asked: +1bd, result: fail, act: terminate, rules: [transaction-known]}
  - {name: moving one that was rejected, asked: +1bd, result: fail, act: move-closure, date: +5bd, rules: [transaction-known]}
  - {name: moving one that has happened, asked: +10bd, result: pass, act: move-closure, date: +5bd, rules: [transaction-pending]}
