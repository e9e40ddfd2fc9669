title: A late acknowledgement and a new date
summary: The old retailer's system is down and the action date goes by. See who has to put it right.
tags: [walkthrough]
steps:
  - say: >-
      Beta Energy asks for Crust & Crumb Bakery in three business days. The request passes, and Alpha Power is
      sent a Change Pending. But Alpha's system is down.
    send: Consumer Transfer
    from: beta
    as: switch
    with: {AccountNumber: bakery, ActionDate: +3bd}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha, about: switch}

  - ask: "Alpha has until the end of the next business day to acknowledge. What happens if it does not?"
  - answer: >-
      No message is sent. The missed deadline is on record, and somebody from the MSSL may telephone Alpha. The
      transfer waits.
    advance: +2bd
  - expect: nothing
  - check: {transaction: switch, state: awaiting-acknowledgement, missed: [alpha]}

  - ask: "The action date comes, and Alpha is still silent. Whose customer is the bakery that morning?"
  - answer: >-
      Still Alpha's, and Beta has not been told. A new retailer should never assume that a transfer happened
      on its date: it should wait for the Change Complete.
    advance: switch.action_date 10:00
  - expect: nothing
  - check: {consumer: bakery, supplier: alpha}

  - say: That afternoon Alpha's system comes back, and acknowledges.
    advance: now 15:00
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - ask: "Does the transfer happen now?"
  - answer: >-
      No. The MSSL checks the date again, and it must be the next business day or later. It is not, so Beta,
      which did nothing wrong, gets a New Date Required.
    expect: New Date Required
    to: beta
    about: switch

  - say: >-
      Beta owes two messages. First it acknowledges the notice, by the next business day. Then it gives a new
      date in a New Action Date Notice, by the second.
    send: Transaction Acknowledgement
    from: beta
    about: switch
  - {send: New Action Date Notice, from: beta, about: switch, with: {ActionDate: +2bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - check: {transaction: switch, state: scheduled}

  - say: >-
      The transfer takes effect on ${switch.action_date}. It kept one transaction id all the way through.
    advance: switch.action_date
  - {expect: Change Complete, to: beta, about: switch}
  - {send: Transaction Acknowledgement, from: beta, about: switch}
  - check: {consumer: bakery, supplier: beta}
