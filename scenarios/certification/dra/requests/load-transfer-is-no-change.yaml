# Finds a system that takes a load transfer for a gain, and so drops the consumer when it is terminated.
title: Keep a consumer whose move between its own facilities is terminated
roles: [flex]
obligation: Acknowledge a termination
section: "9.3.2"
scope: [load-transfers]
steps:
  - send: Demand Response Registration Transfer
    from: flex
    as: move
    with: {AccountNumber: mill, RequestType: LTF}
    require: {LoadFacility: FLEX-2, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {act: terminate, by: MSSL, transaction: move}
  - {expect: Transaction Terminated Notification, to: flex, about: move}
  - {send: Termination Transaction Acknowledgement, from: flex, about: move}
  - advance: move.action_date
  - check: {consumer: mill, dra: flex, load_facility: FLEX-1}
