# Section 9.3.3. Section 9.4.2 times it to the half hour.
title: A consumer leaves demand response
tags: [demand-response]
market: standard
steps:
  - {send: Demand Response De-Registration, from: $dra, as: leave, with: {AccountNumber: $consumer, ActionDate: "+10d 13:30"}}
  - {expect: Validation Acknowledgement, to: $dra, with: {Result: pass}}
  - advance: "+10d 13:29:59"
  - check: {consumer: $consumer, dra: $dra}
  - advance: +1s
  - {expect: Change Complete, to: $dra}
  - {send: Transaction Acknowledgement, from: $dra, about: leave}
  - check: {consumer: $consumer, dra: none, load_facility: none, status: active}
  - check: {transaction: leave, state: completed}
examples:
  - {name: from an aggregator, dra: flex, consumer: mill}
  - {name: as its own aggregator, dra: emc, consumer: refinery}
