# Section 3.1, step 2. Reading meter-change-time: the usual window would never let this happen.
title: A transfer displaces a meter option change that is due tomorrow
tags: [conflicts]
market: standard
steps:
  - {send: Meter Option Change, from: alpha, as: change, with: {AccountNumber: condo, MeterOption: SRLP}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: condo, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: alpha, about: change}
  - {expect: Change Pending, to: alpha}
  - advance: +2bd
  - check: {consumer: condo, meter: AMI}
