# What `ebtsim demo` shows.
title: A kiosk switches retailer, at the second attempt
start: 2025-03-03
steps:
  - say: Beta Energy has signed up a kiosk that Alpha Power supplies. It asks for the transfer in a week's time.
    send: Consumer Transfer
    from: beta
    with: {AccountNumber: kiosk, ActionDate: 2025-03-10}
  - {expect: Validation Acknowledgement, to: beta, rule: [transfer-lead-srlp, transfer-read-day]}

  - say: Beta asks again for the Tuesday. That passes, and Alpha is warned.
    send: Consumer Transfer
    from: beta
    as: switch
    with: {AccountNumber: kiosk, ActionDate: 2025-03-11}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}

  - say: The clock jumps to ${switch.action_date}. Alpha gets its final bill, and Beta is told that the change is complete.
    advance: switch.action_date
  - {expect: Invoice Data, to: alpha, as: bill}
  - {expect: Change Complete, to: beta}
  - {send: Transaction Acknowledgement, from: alpha, about: bill}
  - {send: Transaction Acknowledgement, from: beta, about: switch}

  - say: Beta Energy now supplies the kiosk.
    check: {consumer: kiosk, supplier: beta}
  - check: {transaction: switch, state: completed}
