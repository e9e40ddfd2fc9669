# Section 9.3.1: Table 9.3.2 says who is warned, Table 9.3.3 who may object, and steps 8 and 9 who hears of completion.
title: A consumer moves between aggregators
tags: [demand-response]
market: standard
steps:
  - {send: Demand Response Registration Transfer, from: $new, as: move, with: {AccountNumber: $consumer, RequestType: DTF, LoadFacility: $facility, ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: $new, with: {Result: pass}}
  - {expect: Change Pending, to: $old, with: {AccountNumber: $consumer, NewSupplierId: $new, ActionType: DR Registration Transfer, ActionDate: "+15bd 00:00:01"}}
  - {send: Transaction Acknowledgement, from: $old, about: move}
  - check: {transaction: move, state: $then}
  - advance: move.action_date
  - {expect: Change Complete, to: $new}
  - {send: Transaction Acknowledgement, from: $new, about: move}
  - {expect: Change Complete, to: $old, if: $old_told}
  - {send: Transaction Acknowledgement, from: $old, about: move, if: $old_told}
  - check: {consumer: $consumer, dra: $new, load_facility: $facility, supplier: $supplier}
  - check: {transaction: move, outcome: completed, missed: 0}
examples:
  - {name: DRA to DRA, consumer: mill, supplier: alpha, old: flex, new: peak, facility: PEAK-2, then: objection-period}
  - {name: DRA to DDRA, consumer: mill, supplier: alpha, old: flex, new: emc, facility: DIRECT-1, then: objection-period}
  - {name: DDRA to DRA, consumer: refinery, supplier: emc, old: emc, new: flex, facility: FLEX-1, then: scheduled, old_told: true}
