title: Lose a consumer to another supplier
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge Change Pending
section: "3.1"
steps:
  - {send: Consumer Transfer, from: $new, as: switch, with: {AccountNumber: gym, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $new, with: {Result: pass}}
  - {expect: Change Pending, to: alpha, with: {ActionType: Consumer Transfer, NewSupplierId: $new}}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - advance: switch.action_date
  - {expect: Change Complete, to: $new}
  - check: {consumer: gym, supplier: $new}
examples:
  - {name: to a retailer, new: gamma, date: +10bd}
  - {name: to the wholesale market, new: emc, date: +10bd}
  - {name: at one day's notice, new: delta, date: +1bd}
