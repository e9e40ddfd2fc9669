# Sections 3.1, 3.2 and 4.7.1. Billing systems write 31 December 9999 for "no end".
title: 99991231 is a real date
tags: [messages]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: bakery, ActionDate: {raw: "99991231000000"}}}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: [date-ceiling]}
  - {send: Account Closure, from: alpha, with: {AccountNumber: bakery, ActionDate: {raw: "99991231233000"}}}
  - {expect: Validation Acknowledgement, to: alpha, error: FAILED BUSINESS VALIDATION, rule: [date-ceiling]}
  - {send: Consumer History, from: alpha, with: {AccountNumber: bakery, PeriodTo: {raw: "99991231"}}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: History Data, to: alpha}
