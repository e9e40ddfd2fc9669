# Section 4.12.2 has the MSSL make the id, where section 3.5 has the request's acknowledged.
title: History may bear an id of the MSSL's
tags: [data, history]
readings: {history-id: mssl}
steps:
  - {send: Consumer History, from: alpha, as: request, with: {AccountNumber: bakery}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: History Data, about: request, absent: true}
  - {expect: History Data, to: alpha, as: file}
  - check: {transaction: request, state: completed}
  - {send: Transaction Acknowledgement, from: alpha, about: request}
  - {expect: Validation Acknowledgement, to: alpha, rule: [acknowledgement-awaited]}
  - {send: Transaction Acknowledgement, from: alpha, about: file}
  - check: {transaction: file, state: completed}
