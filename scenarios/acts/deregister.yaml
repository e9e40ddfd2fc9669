# Section 9.6.4, table B.
title: A de-registration by hand brings a Change Pending and a Change Complete
tags: [acts]
market: standard
steps:
  - {act: deregister, by: $by, account: $consumer, date: "+2bd 09:00", as: leave}
  - {expect: Change Pending, to: $dra, with: {ActionType: DR De-Registration, NewSupplierId: ""}}
  - {send: Transaction Acknowledgement, from: $dra, about: leave}
  - advance: leave.action_date
  - {expect: Change Complete, to: $dra}
  - {send: Transaction Acknowledgement, from: $dra, about: leave}
  - check: {consumer: $consumer, dra: none}
examples:
  - {name: from an aggregator, by: EMC, consumer: mill, dra: flex}
  - {name: a direct aggregator, by: MSSL, consumer: refinery, dra: emc}
