# The date is checked again when the three days for objecting have run out.
title: Give a new date after the current aggregator has held a transfer up
roles: [flex]
obligation: Acknowledge New Date Required, and give a new date
section: "9.3.1"
steps:
  - send: Demand Response Registration Transfer
    from: flex
    as: switch
    with: {AccountNumber: coldstore, RequestType: DTF, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {expect: Change Pending, to: peak}
  - advance: switch.action_date
  - {send: Transaction Acknowledgement, from: peak, about: switch}
  - advance: switch.period_ends+1s
  - {expect: New Date Required, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: switch}
  - {send: New Action Date Notice, from: flex, about: switch, with: {ActionDate: +12bd}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {repeat: New Date Required, to: flex, about: switch, if: $repeated}
  - {expect: Change Pending, to: peak}
  - {send: Transaction Acknowledgement, from: peak, about: switch}
  - advance: switch.action_date
  - {expect: Change Complete, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: switch}
  - check: {consumer: coldstore, dra: flex}
examples:
  - {name: asked once}
  - {name: the notice is delivered twice, repeated: true}
