title: A first transfer
summary: A bakery changes its electricity retailer. Follow every message, from the request to the last acknowledgement.
tags: [walkthrough]
steps:
  - say: >-
      Crust & Crumb Bakery buys its electricity from Alpha Power, and has signed a cheaper contract with Beta
      Energy. No wire will be touched: a transfer only changes whose customer the bakery is.
    check: {consumer: bakery, supplier: alpha, meter: AMI}
  - say: >-
      Retailers never write to each other. Every message goes to or from the MSSL, which reads the meters and
      keeps the record of who supplies whom.

  - ask: "Somebody has to tell the MSSL. Is it the bakery, the old retailer or the new one?"
  - answer: >-
      The new one. Beta sends a Consumer Transfer with the account number, the postcode and an action date,
      which is the day on which the change is to happen.
    send: Consumer Transfer
    from: beta
    as: switch
    with: {AccountNumber: bakery, ActionDate: +10bd}

  - ask: "The MSSL checks the request at once. Who hears from it now?"
  - answer: >-
      Both retailers. Beta gets a Validation Acknowledgement that says "pass". Alpha gets a Change Pending,
      which warns it that it will lose the bakery on ${switch.action_date}.
    expect: Validation Acknowledgement
    to: beta
    with: {Result: pass}
  - {expect: Change Pending, to: alpha, about: switch}

  - ask: "Alpha would like to keep its customer. Can it say no?"
  - answer: >-
      No. It can only confirm that the warning has arrived, and it must do so by the end of the next business
      day. That message is a Transaction Acknowledgement.
    send: Transaction Acknowledgement
    from: alpha
    about: switch
  - check: {transaction: switch, state: scheduled}

  - say: >-
      Now nothing is awaited but the date. On the evening before, the bakery is still Alpha's customer.
    advance: switch.action_date-1d 18:00
  - check: {consumer: bakery, supplier: alpha}

  - ask: "At what time of day does the bakery become Beta's customer, and who is told?"
  - answer: >-
      One second after midnight. Alpha is sent its final bill for the bakery, and Beta gets a Change Complete.
    advance: switch.action_date
  - {expect: Invoice Data, to: alpha, as: bill}
  - {expect: Change Complete, to: beta, about: switch}
  - check: {consumer: bakery, supplier: beta}

  - say: >-
      Each retailer acknowledges what it got, and the transfer is finished. Remember the pattern, because most
      of EBT follows it: a request, a verdict, notices, and an acknowledgement for each notice.
    advance: now 09:00
  - {send: Transaction Acknowledgement, from: alpha, about: bill}
  - {send: Transaction Acknowledgement, from: beta, about: switch}
  - check: {transaction: switch, state: completed}
