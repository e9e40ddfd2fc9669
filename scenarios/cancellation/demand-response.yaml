# Section 9.3.2, Table 9.3.2.1.
title: Who is told when an aggregator cancels its request
tags: [cancellation]
market: standard
ignore: [Change Pending]
steps:
  - {send: $message, from: $by, as: request, with: {AccountNumber: $consumer, RequestType: $type, LoadFacility: $facility, ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: $by, with: {Result: pass}}
  - {send: Termination Notification, from: $by, about: request}
  - {expect: Validation Acknowledgement, to: $by, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: $told, about: request, if: $told}
  - {send: Termination Transaction Acknowledgement, from: $told, about: request, if: $told}
  - check: {transaction: request, outcome: terminated}
examples:
  - {name: a registration with a DRA, message: Demand Response Registration Transfer, by: flex, consumer: bakery, type: REG, facility: FLEX-1}
  - {name: a registration as a DDRA, message: Demand Response Registration Transfer, by: emc, consumer: plant, type: REG, facility: DIRECT-1}
  - {name: DRA to DRA, message: Demand Response Registration Transfer, by: peak, consumer: mill, type: DTF, facility: PEAK-1, told: flex}
  - {name: DRA to DDRA, message: Demand Response Registration Transfer, by: emc, consumer: mill, type: DTF, facility: DIRECT-1, told: flex}
  - {name: DDRA to DRA, message: Demand Response Registration Transfer, by: flex, consumer: refinery, type: DTF, facility: FLEX-1, told: emc}
  - {name: a load transfer, message: Demand Response Registration Transfer, by: flex, consumer: mill, type: LTF, facility: FLEX-2}
  - {name: a de-registration from a DRA, message: Demand Response De-Registration, by: flex, consumer: mill}
  - {name: a de-registration of a DDRA, message: Demand Response De-Registration, by: emc, consumer: refinery}
