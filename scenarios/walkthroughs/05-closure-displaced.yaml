title: A closure displaced by a transfer
summary: One retailer wants to close an account that another wants to take over. The dates decide.
tags: [walkthrough]
steps:
  - say: >-
      Crust & Crumb Bakery has told Alpha Power that it is shutting down. Alpha asks the MSSL to close the
      account in twenty business days. A closure has a time as well as a date: this one is at 18:00.
    send: Account Closure
    from: alpha
    as: closure
    with: {AccountNumber: bakery, ActionDate: +20bd 18:00}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}

  - say: >-
      Then the bakery finds an investor, stays open, and signs with Beta Energy. Nobody tells Alpha. Beta asks
      for a date a week after the closure.
    send: Consumer Transfer
    from: beta
    with: {AccountNumber: bakery, ActionDate: +25bd}
  - ask: "What does the MSSL answer?"
  - answer: >-
      It fails. By that date the account would be closed, and there would be nothing to transfer. The very day
      of the closure would fail too.
    expect: Validation Acknowledgement
    to: beta
    rule: [transfer-after-closure]

  - say: Beta asks again, this time for a date before the closure.
    send: Consumer Transfer
    from: beta
    as: switch
    with: {AccountNumber: bakery, ActionDate: +10bd}
  - ask: "Alpha asked first. Does Beta's request pass, and what becomes of the closure?"
  - answer: >-
      It passes, and the MSSL terminates the closure, because Alpha cannot close an account that will no longer
      be its own. Alpha gets two notices: its closure is off, and it is losing the customer.
    expect: Validation Acknowledgement
    to: beta
    with: {Result: pass}
  - {expect: Transaction Terminated Notification, to: alpha, about: closure}
  - {expect: Change Pending, to: alpha, about: switch}
  - check: {transaction: closure, outcome: terminated}

  - ask: "How many messages does Alpha owe now, and are they of one type?"
  - answer: >-
      Two, of different types. The news of a termination takes a Termination Transaction Acknowledgement, and
      the Change Pending takes an ordinary one. Each carries the id of its own transaction.
    send: Termination Transaction Acknowledgement
    from: alpha
    about: closure
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - check: {transaction: closure, state: terminated}

  - say: >-
      The transfer goes ahead and the account stays open. This worked because the closure was still far enough
      off to be cancelled. In its last days, Beta's request would have failed.
    advance: switch.action_date
  - {expect: Change Complete, to: beta, about: switch}
  - {send: Transaction Acknowledgement, from: beta, about: switch}
  - check: {consumer: bakery, supplier: beta, status: active}
