# Section 9.3.1, steps 3 and 8.
title: An aggregator moves a consumer between its own load facilities
tags: [demand-response]
market: standard
steps:
  - {send: Demand Response Registration Transfer, from: flex, as: move, with: {AccountNumber: mill, RequestType: LTF, LoadFacility: FLEX-2, ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - advance: move.action_date
  - {expect: Change Complete, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - check: {consumer: mill, dra: flex, load_facility: FLEX-2}
  - check: {transaction: move, state: completed}
