title: Lose a DMP to a retailer
roles: [emc]
obligation: Acknowledge Change Pending
section: "3.1"
steps:
  - {send: Consumer Transfer, from: alpha, as: switch, with: {AccountNumber: plant, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: Change Pending, to: emc, with: {ActionType: Consumer Transfer, NewSupplierId: alpha}}
  - {send: Transaction Acknowledgement, from: emc, about: switch}
  - advance: switch.action_date
  - {expect: Change Complete, to: alpha}
  - {expect: Change Complete, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: switch}
  - check: {consumer: plant, supplier: alpha}
