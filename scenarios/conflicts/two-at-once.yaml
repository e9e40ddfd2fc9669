# Section 3.2, step 2.
title: One closure displaces two requests
tags: [conflicts]
market: standard
steps:
  - {send: Billing Option Change, from: alpha, as: billing, with: {AccountNumber: bakery, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Temporary Disconnection Voluntary, from: alpha, as: cut, with: {AccountNumber: bakery, ActionDate: "+15bd 09:00"}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Account Closure, from: alpha, with: {AccountNumber: bakery, ActionDate: "+10bd 09:00"}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: alpha, about: billing}
  - {expect: Transaction Terminated Notification, to: alpha, about: cut}
  - advance: +21bd
  - check: {consumer: bakery, status: inactive, billing: RCB}
