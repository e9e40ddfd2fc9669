# Section 4.3.1: the time that is sent does not count. Reading consumer-name: nor does the name.
title: A transfer happens at 00:00:01, whatever time and name were sent
tags: [transfer]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: cafe, ConsumerName: "A&A <新月> Pte Ltd", ActionDate: "+10bd 17:43:21"}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha, with: {ActionDate: "+10bd 00:00:01"}}
  - check: {transaction: switch, action_date: "+10bd 00:00:01"}
