title: The consumer calls off a transfer that was asked for
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge a termination
section: "3.6"
steps:
  - send: Consumer Transfer
    from: alpha
    as: switch
    with: {AccountNumber: clinic, ActionDate: +10bd}
    require: {ActionDate: {on_or_after: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {act: terminate, by: consumer, transaction: switch}
  - {expect: Transaction Terminated Notification, to: alpha}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: switch}
  - advance: switch.action_date
  - check: {consumer: clinic, supplier: mssl}
