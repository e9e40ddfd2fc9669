title: The current aggregator objects to a transfer, and terminates it
roles: [flex]
obligation: Acknowledge a termination
section: "9.3.2"
steps:
  - send: Demand Response Registration Transfer
    from: flex
    as: switch
    with: {AccountNumber: coldstore, RequestType: DTF, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {expect: Change Pending, to: peak}
  - {send: Transaction Acknowledgement, from: peak, about: switch}
  - {send: Objection Notification, from: peak, about: switch}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {send: Termination Notification, from: peak, about: switch}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: flex}
  - {send: Termination Transaction Acknowledgement, from: flex, about: switch}
  - advance: switch.action_date
  - check: {consumer: coldstore, dra: peak}
