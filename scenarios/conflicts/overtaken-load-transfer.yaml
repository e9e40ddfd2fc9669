# Section 9.3.1 lets an earlier DR transfer stand beside a load transfer, which then lapses.
title: A load transfer lapses once another aggregator has the consumer
tags: [conflicts]
market: standard
steps:
  - {send: Demand Response Registration Transfer, from: flex, as: inside, with: {AccountNumber: mill, RequestType: LTF, LoadFacility: FLEX-2, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {send: Demand Response Registration Transfer, from: peak, as: away, with: {AccountNumber: mill, RequestType: DTF, LoadFacility: PEAK-1, ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {expect: Change Pending, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: away}
  - advance: inside.action_date
  - {expect: Change Complete, to: peak, about: away}
  - {expect: Transaction Terminated Notification, to: flex, about: inside, rule: lapsed-request}
  - check: {consumer: mill, dra: peak, load_facility: PEAK-1}
