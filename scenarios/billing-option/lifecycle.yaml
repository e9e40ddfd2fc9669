# Section 3.4: it takes effect at 00:00:01, and no notice is sent.
title: A business changes its billing option, and changes it back
tags: [billing-option]
market: standard
steps:
  - {send: Billing Option Change, from: $sender, as: split, with: {AccountNumber: $consumer, BillingOption: SB, ActionDate: "+5bd 16:20"}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - advance: "+5bd 00:00:00"
  - check: {consumer: $consumer, billing: RCB}
  - advance: +0d 00:00:01
  - check: {consumer: $consumer, billing: SB}
  - check: {transaction: split, outcome: completed}
  - {send: Billing Option Change, from: $sender, as: join, with: {AccountNumber: $consumer, BillingOption: RCB, ActionDate: +5bd}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - advance: join.action_date
  - check: {consumer: $consumer, billing: RCB}
examples:
  - {name: with an MPR, sender: alpha, consumer: bakery}
  - {name: with an NMPR, sender: beta, consumer: laundry}
