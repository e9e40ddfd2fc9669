title: Two retailers race
summary: A gym signs two contracts. See which retailer gets it, and what the other can do.
tags: [walkthrough]
steps:
  - say: >-
      Harbour Gym is Alpha Power's customer. Its owner has signed with Beta Energy, and on the same day its
      manager has signed with Gamma Electric. Beta is quicker, and asks for a date fifteen business days away.
    send: Consumer Transfer
    from: beta
    as: first
    with: {AccountNumber: gym, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha, about: first}
  - {send: Transaction Acknowledgement, from: alpha, about: first}

  - say: Gamma asks an hour later, but for an earlier date, only five business days away.
    advance: +1h
  - {send: Consumer Transfer, from: gamma, with: {AccountNumber: gym, ActionDate: +5bd}}
  - ask: "Who wins: the first to ask, or the one with the earlier date?"
  - answer: >-
      The first to ask. While one transfer to a retailer is pending, a second one fails, whatever its date.
    expect: Validation Acknowledgement
    to: gamma
    rule: [transfer-after-transfer]
    error: FAILED MULTIPLE TRANSACTION VALIDATION

  - say: Gamma tries to cancel Beta's request instead.
    send: Termination Notification
    from: gamma
    about: first
  - ask: "Will the MSSL let it?"
  - answer: >-
      No. A retailer can cancel only its own request. If the gym prefers Gamma, it must ask Beta or the MSSL to
      cancel.
    expect: Validation Acknowledgement
    to: gamma
    rule: termination-allowed

  - say: Nobody cancels, so on ${first.action_date} the gym becomes Beta's customer.
    advance: first.action_date
  - {expect: Change Complete, to: beta, about: first}
  - {send: Transaction Acknowledgement, from: beta, about: first}
  - check: {consumer: gym, supplier: beta}

  - say: That same morning Gamma asks again.
    advance: now 09:00
  - {send: Consumer Transfer, from: gamma, as: second, with: {AccountNumber: gym, ActionDate: +5bd}}
  - ask: "Beta has had the gym for nine hours. Does Gamma's request pass, and who is warned?"
  - answer: >-
      It passes, and now Beta is the one that is warned. Nothing is pending any more, and EBT knows nothing of
      contracts: any penalty for leaving early is between Beta and the gym.
    expect: Validation Acknowledgement
    to: gamma
    with: {Result: pass}
  - {expect: Change Pending, to: beta, about: second}
