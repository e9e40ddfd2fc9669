title: A cancellation in time, and one too late
summary: Two customers change their minds, one business day apart. Only one of them can stay where it is.
tags: [walkthrough]
steps:
  - say: >-
      Beta Energy has won two of Alpha Power's customers, a bakery and a gym. It asks for both on the same
      date, ten business days away, and Alpha acknowledges both warnings.
    send: Consumer Transfer
    from: beta
    as: first
    with: {AccountNumber: bakery, ActionDate: +10bd}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha, about: first}
  - {send: Transaction Acknowledgement, from: alpha, about: first}
  - {send: Consumer Transfer, from: beta, as: second, with: {AccountNumber: gym, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha, about: second}
  - {send: Transaction Acknowledgement, from: alpha, about: second}

  - say: >-
      Three business days before the date, late in the afternoon, the bakery changes its mind. Beta sends a
      Termination Notification with the id of the transfer.
    advance: first.action_date-3bd 17:30
  - {send: Termination Notification, from: beta, about: first}
  - ask: "Is it in time? If so, who else must be told?"
  - answer: >-
      Just in time: a request can be cancelled, at any hour, while its date is still three business days away.
      Alpha had been warned of the transfer, so it is told that the transfer is off.
    expect: Validation Acknowledgement
    to: beta
    with: {Result: pass}
  - {expect: Transaction Terminated Notification, to: alpha, about: first}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: first}
  - check: {transaction: first, state: terminated}

  - say: First thing on the next business day the gym changes its mind too, and Beta sends the same message.
    advance: second.action_date-2bd 08:30
  - {send: Termination Notification, from: beta, about: second}
  - ask: "There are still two business days to go. What happens?"
  - answer: >-
      The cancellation fails, and the transfer carries on as if nothing had been sent. Alpha hears nothing.
    expect: Validation Acknowledgement
    to: beta
    rule: [termination-in-time]
  - check: {transaction: second, state: scheduled}

  - say: On the day, the bakery stays with Alpha, and the gym becomes Beta's customer against its wish.
    advance: second.action_date
  - {expect: Change Complete, to: beta, about: second}
  - {send: Transaction Acknowledgement, from: beta, about: second}
  - check: {consumer: bakery, supplier: alpha}
  - check: {consumer: gym, supplier: beta}

  - ask: "How does the gym get back to Alpha?"
  - answer: >-
      By a new transfer, which Alpha must ask for. With an AMI meter it can be on the next business day.
    advance: now 09:00
  - {send: Consumer Transfer, from: alpha, as: back, with: {AccountNumber: gym, ActionDate: +1bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: Change Pending, to: beta, about: back}
