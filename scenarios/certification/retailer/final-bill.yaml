title: Receive the final bill of a consumer that has left
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge invoices
section: "3.7.1"
steps:
  - {send: Consumer Transfer, from: gamma, as: switch, with: {AccountNumber: gym, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - advance: switch.action_date
  - {expect: Change Complete, to: gamma}
  - {expect: Invoice Data, to: alpha, as: bill}
  - {send: Transaction Acknowledgement, from: alpha, about: bill}
  - check: {consumer: gym, supplier: gamma}
