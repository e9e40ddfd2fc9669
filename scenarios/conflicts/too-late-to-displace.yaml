# Sections 3.1, 3.2, 3.4 and 9.3.1: a displacement must meet the date test of a cancellation.
title: A request that can no longer be cancelled cannot be displaced
tags: [conflicts]
market: standard
ignore: [Change Pending]
steps:
  - {send: $first, from: alpha, as: first, with: {AccountNumber: bakery, ActionDate: $first_date}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: $when
  - {send: $second, from: $sender, with: {AccountNumber: bakery, ActionDate: $second_date}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Transaction Terminated Notification, to: alpha, about: first, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: $rules, if: $rules}
  - check: {transaction: first, outcome: $outcome}
examples:
  - {name: a closure three business days off, first: Account Closure, first_date: "+10bd 12:00", when: +7bd, second: Consumer Transfer, sender: beta, second_date: +1bd, accepted: true, outcome: terminated}
  - {name: a closure two business days off, first: Account Closure, first_date: "+10bd 12:00", when: +8bd, second: Consumer Transfer, sender: beta, second_date: +1bd, rules: [too-late-to-displace], outcome: pending}
  - {name: a disconnection two business days off, first: Temporary Disconnection Voluntary, first_date: "+10bd 12:00", when: +8bd, second: Consumer Transfer, sender: beta, second_date: +1bd, rules: [too-late-to-displace], outcome: pending}
  - {name: a billing change three business days off, first: Billing Option Change, first_date: +10bd, when: +7bd, second: Billing Option Change, sender: alpha, second_date: +3bd, accepted: true, outcome: terminated}
  - {name: a billing change two business days off, first: Billing Option Change, first_date: +10bd, when: +8bd, second: Billing Option Change, sender: alpha, second_date: +2bd, rules: [too-late-to-displace], outcome: pending}
