# Section 9.3.1: a registration brings no Change Pending and no Change Complete.
title: A consumer joins demand response
tags: [demand-response]
market: standard
steps:
  - {send: Demand Response Registration Transfer, from: $dra, as: join, with: {AccountNumber: $consumer, RequestType: REG, LoadFacility: $facility, ActionDate: "+15bd 11:00"}}
  - {expect: Validation Acknowledgement, to: $dra, with: {Result: pass}}
  - advance: "+15bd 00:00:00"
  - check: {consumer: $consumer, dra: none}
  - advance: +1s
  - check: {consumer: $consumer, dra: $dra, load_facility: $facility}
  - check: {transaction: join, outcome: completed}
examples:
  - {name: with an aggregator, dra: flex, consumer: bakery, facility: FLEX-2}
  - {name: as its own aggregator, dra: emc, consumer: plant, facility: DIRECT-1}
