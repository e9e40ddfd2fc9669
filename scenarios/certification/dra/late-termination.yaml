# The third business day before the action date is the last on which its sender can cancel.
title: Keep a consumer whose transfer is cancelled long after the objection period
roles: [flex]
obligation: Acknowledge a termination
section: "9.3.2"
steps:
  - send: Demand Response Registration Transfer
    from: peak
    as: switch
    with: {AccountNumber: mill, RequestType: DTF, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {expect: Change Pending, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: switch}
  - advance: switch.action_date-3bd 18:00
  - {send: Termination Notification, from: peak, about: switch}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: flex}
  - {send: Termination Transaction Acknowledgement, from: flex, about: switch}
  - advance: switch.action_date
  - check: {consumer: mill, dra: flex}
