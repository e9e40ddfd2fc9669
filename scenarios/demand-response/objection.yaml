# Section 9.3.1, step 5.
title: The current aggregator objects, and then stops the transfer
tags: [demand-response]
market: standard
steps:
  - {send: Demand Response Registration Transfer, from: $new, as: move, with: {AccountNumber: mill, RequestType: DTF, LoadFacility: $facility, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: $new, with: {Result: pass}}
  - {expect: Change Pending, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - {send: Objection Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {send: Termination Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: $new, about: move}
  - {send: Termination Transaction Acknowledgement, from: $new, about: move}
  - advance: +21bd
  - check: {transaction: move, state: terminated, missed: 0}
  - check: {consumer: mill, dra: flex, load_facility: FLEX-1}
examples:
  - {name: to a DRA, new: peak, facility: PEAK-1}
  - {name: to a DDRA, new: emc, facility: DIRECT-1}
