title: Close its account as early as possible, and receive the final bill
roles: [plant]
obligation: Ask for an account closure
section: "3.2"
steps:
  - {send: Account Closure, from: plant, as: closure, with: {ActionDate: +7bd+1d}, require: {ActionDate: earliest}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: closure}
  - advance: closure.action_date
  - {expect: Invoice Data, to: plant, as: bill}
  - {send: Transaction Acknowledgement, from: plant, about: bill}
  - check: {consumer: plant, status: inactive}
