# `make docs` runs this, and shows the first message of each type in messages.md.
title: One of every message
start: 2025-03-03
ignore: [Validation Acknowledgement, Change Pending, New Date Required, Change Complete, Transaction Terminated Notification]
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: 2025-03-17}}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: clinic, Postcode: "000000", ActionDate: 2025-03-17}}
  - {send: Non Market to Market Consumer Transfer, from: beta, with: {EBSAccountNumber: florist}}
  - send: Mass Consumer Transfer
    from: beta
    items: [{with: {AccountNumber: clinic}}, {with: {AccountNumber: loft}}]
  - {send: Account Closure, from: alpha, as: closure, with: {AccountNumber: gym, ActionDate: 2025-03-31 14:00}}
  - {send: Termination Notification, from: alpha, about: closure}
  - {send: Temporary Disconnection Voluntary, from: alpha, with: {AccountNumber: kiosk, ActionDate: 2025-03-31 09:30}}
  - {send: Billing Option Change, from: beta, with: {AccountNumber: laundry}}
  - {send: Consumer History, from: beta, with: {AccountNumber: laundry}}
  - {send: Special Read, from: alpha, with: {AccountNumber: flat}}
  - {send: Meter Option Change, from: beta, with: {AccountNumber: terrace}}
  - {send: Raw Price Document, from: emc}
  - {send: Demand Response De-Registration, from: peak, with: {AccountNumber: coldstore}}

  - {send: Demand Response Registration Transfer, from: peak, as: move, with: {AccountNumber: mill}}
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - {send: Objection Notification, from: flex, about: move}
  - {send: Termination Notification, from: flex, about: move}
  - {send: Termination Transaction Acknowledgement, from: peak, about: move}

  - {act: send-usage, by: MSSL, to: alpha}
  - {act: send-srlp-usage, by: MSSL, to: alpha}
  - {act: send-vesting, by: MSSL, data: "any text"}
  - {act: correct-usage, by: MSSL, account: mill, factor: "1.1"}
  - {act: correct-usage, by: MSSL, account: flat, factor: "1.1"}

  # Alpha acknowledges too late for the date to hold, so Beta is asked for another.
  - {send: Consumer Transfer, from: beta, as: late, with: {AccountNumber: condo, ActionDate: 2025-03-04}}
  - advance: 2025-03-04 10:00
  - {send: Transaction Acknowledgement, from: alpha, about: late}
  - {send: Transaction Acknowledgement, from: beta, about: late}
  - {send: New Action Date Notice, from: beta, about: late, with: {ActionDate: 2025-03-10}}
  - advance: 2025-03-18
  - check: {consumer: condo, supplier: beta}
