title: Take over two accounts of one business partner in one message
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a mass transfer
section: "3.10"
scope: [mass-transfers]
steps:
  - send: Mass Consumer Transfer
    from: alpha
    require: {ActionDate: +10bd}
    items:
      - {as: first, with: {AccountNumber: laundry, ActionDate: +10bd}}
      - {as: second, with: {AccountNumber: clinic, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, about: first, with: {Result: pass}}
  - {expect: Validation Acknowledgement, to: alpha, about: second, with: {Result: pass}}
  - {expect: Change Pending, to: beta, about: first}
  - {send: Transaction Acknowledgement, from: beta, about: first}
  - advance: first.action_date
  - {expect: Change Complete, to: alpha, about: first}
  - {send: Transaction Acknowledgement, from: alpha, about: first}
  - {expect: Change Complete, to: alpha, about: second}
  - {send: Transaction Acknowledgement, from: alpha, about: second}
  - check: {consumer: laundry, supplier: alpha}
  - check: {consumer: clinic, supplier: alpha}
