title: Object to losing a consumer
roles: [flex]
obligation: Object to a transfer, and terminate it
section: "9.3.1"
scope: [objections]
steps:
  - send: Demand Response Registration Transfer
    from: peak
    as: switch
    with: {AccountNumber: mill, RequestType: DTF, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {expect: Change Pending, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: switch}
  - {send: Objection Notification, from: flex, about: switch}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {send: Termination Notification, from: flex, about: switch, if: $terminates}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}, if: $terminates}
  - advance: switch.action_date
  - {expect: $news, to: peak}
  - check: {consumer: mill, dra: $keeper}
examples:
  - {name: and terminate the transfer, terminates: true, news: Transaction Terminated Notification, keeper: flex}
  - {name: and let it go ahead, news: Change Complete, keeper: peak}
