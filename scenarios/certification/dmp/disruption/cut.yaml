title: The connection is cut with requests pending and messages on their way
roles: [plant]
obligation: Recover from a lost connection
section: "2.2.1"
scope: [disruption]
steps:
  - advance: +4d   # to days that no earlier case has corrected
  - {disrupt: cut-before-delivery, if: $before}
  - {disrupt: cut-before-receipt, if: $receipt}
  - {send: Temporary Disconnection Voluntary, from: plant, as: pause, with: {AccountNumber: plant}, require: {ActionDate: {on_or_after: +15bd}}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc, about: pause}
  - {send: Transaction Acknowledgement, from: emc, about: pause}
  - {disrupt: cut-after-delivery, if: $after}
  - {disrupt: cut-before-delivery, if: $file}
  - include: ../../_shared/send-files.yaml
    with: {party: plant, consumer: plant, invoiced: true, adjusted: Adjusted Usage Data}
  - include: ../../_shared/acknowledge-files.yaml
    with: {party: plant, consumer: plant, invoiced: true, adjusted: Adjusted Usage Data}
  - {send: Termination Notification, from: plant, about: pause}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: emc}
  - check: {consumer: plant, status: active}
examples:
  - {name: before a message arrives, before: true}
  - {name: before a message is acknowledged, after: true}
  - {name: before a file arrives, file: true}
  - {name: before a request has its receipt, receipt: true}
