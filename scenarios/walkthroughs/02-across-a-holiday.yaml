title: An SRLP transfer across a public holiday
summary: A home with an older meter needs more notice, and Good Friday is in the way. Count the business days with the room.
tags: [walkthrough]
start: 2025-04-14
steps:
  - say: >-
      Marina Flat wants to leave Alpha Power for Beta Energy. It has an SRLP meter, which somebody has to come
      and read, so the MSSL needs notice: the action date must be later than the fifth business day from today.
    check: {consumer: flat, supplier: alpha, meter: SRLP}

  - say: Today is Monday 14 April. Beta's clerk counts five weekdays, adds one, and asks for Tuesday 22 April.
    send: Consumer Transfer
    from: beta
    with: {AccountNumber: flat, ActionDate: 2025-04-22}
  - ask: "Count the business days on the calendar. Does the request pass?"
  - answer: >-
      It fails. Good Friday is not a business day, so the five are 15, 16, 17, 21 and 22 April. The earliest
      date is Wednesday 23 April.
    expect: Validation Acknowledgement
    to: beta
    rule: [transfer-lead-srlp]

  - say: >-
      A rejected request cannot be mended. The clerk sends a new one with a new transaction id, and to be safe
      picks the following Monday, 28 April.
    send: Consumer Transfer
    from: beta
    with: {AccountNumber: flat, ActionDate: 2025-04-28}
  - ask: "That is plenty of notice. Does it pass? Think about when the meter must be read."
  - answer: >-
      It fails again. The meter is read on the day before the transfer, so that day must be a business day, and
      27 April is a Sunday. Mondays fail, and so does the day after a holiday.
    expect: Validation Acknowledgement
    to: beta
    rule: [transfer-read-day]

  - say: The third request is for Saturday 26 April.
    send: Consumer Transfer
    from: beta
    as: switch
    with: {AccountNumber: flat, ActionDate: 2025-04-26}
  - ask: "Can a transfer happen on a Saturday?"
  - answer: >-
      Yes. The action date need not be a business day. Only the day before it must be, and the meter can be
      read on Friday.
    expect: Validation Acknowledgement
    to: beta
    with: {Result: pass}
  - {expect: Change Pending, to: alpha, about: switch}

  - say: >-
      Alpha acknowledges, and on Saturday the flat becomes Beta's. Had the family agreed to read the meter
      themselves, which is called self read, the Monday would have passed too.
    send: Transaction Acknowledgement
    from: alpha
    about: switch
  - advance: 2025-04-26 00:00:01
  - {expect: Change Complete, to: beta, about: switch}
  - {send: Transaction Acknowledgement, from: beta, about: switch}
  - check: {consumer: flat, supplier: beta}
