title: A DMP and the EMC
summary: A factory buys wholesale with no retailer. Learn who speaks for it, and what it may say for itself.
tags: [walkthrough]
steps:
  - say: >-
      Jurong Plant is a direct market participant, or DMP: it buys straight from the wholesale market. In EBT
      the Energy Market Company, the EMC, counts as its supplier. The plant has its own link to the MSSL too.
    check: {consumer: plant, supplier: emc}

  - say: Tired of prices that change every half hour, the plant sends a request to move itself to Beta Energy.
    send: Consumer Transfer
    from: plant
    with: {AccountNumber: plant, NewSupplierId: beta, ActionDate: +10bd, SendingPartyType: SE}
  - ask: "It is the plant's own account. Does the request pass?"
  - answer: No. A DMP may not ask for a transfer. As for any other consumer, the new retailer has to ask.
    expect: Validation Acknowledgement
    to: plant
    rule: sender-type

  - say: So Beta asks.
    send: Consumer Transfer
    from: beta
    as: first
    with: {AccountNumber: plant, ActionDate: +10bd}
  - ask: "Who gets the Change Pending: the plant or the EMC?"
  - answer: The EMC, because it stands in the old retailer's place. It acknowledges just as a retailer would.
    expect: Validation Acknowledgement
    to: beta
    with: {Result: pass}
  - {expect: Change Pending, to: emc, about: first}
  - {send: Transaction Acknowledgement, from: emc, about: first}

  - say: The next day Gamma Electric offers a better price, and the plant sends a cancellation of Beta's request.
    advance: +1bd
  - {send: Termination Notification, from: plant, about: first}
  - ask: "The plant did not send that request. May it cancel it?"
  - answer: >-
      Yes. A DMP is the one kind of consumer that can cancel by message. It marks the message CE, for consumer,
      where a supplier puts SE. Both Beta and the EMC are told.
    expect: Validation Acknowledgement
    to: plant
    with: {Result: pass}
  - {expect: Transaction Terminated Notification, to: emc, about: first}
  - {expect: Transaction Terminated Notification, to: beta, about: first}
  - {send: Termination Transaction Acknowledgement, from: emc, about: first}
  - {send: Termination Transaction Acknowledgement, from: beta, about: first}

  - say: Now Gamma asks, and the EMC acknowledges again.
    send: Consumer Transfer
    from: gamma
    as: second
    with: {AccountNumber: plant, ActionDate: +5bd}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {expect: Change Pending, to: emc, about: second}
  - {send: Transaction Acknowledgement, from: emc, about: second}

  - ask: "A retailer that loses a customer gets no Change Complete. Does the EMC?"
  - answer: >-
      It does, as well as Gamma: it must stop charging the plant for wholesale energy. The final bill goes to
      the plant itself.
    advance: second.action_date
  - {expect: Invoice Data, to: plant}
  - {expect: Change Complete, to: gamma, about: second}
  - {expect: Change Complete, to: emc, about: second}
  - check: {consumer: plant, supplier: gamma}
