title: Give a new date after the current supplier has held a transfer up
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge New Date Required, and give a new date
section: "3.1"
steps:
  - {send: Consumer Transfer, from: alpha, as: switch, with: {AccountNumber: laundry, ActionDate: +2bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: Change Pending, to: beta}
  - advance: switch.action_date+1bd 10:00
  - {send: Transaction Acknowledgement, from: beta, about: switch}
  - {expect: New Date Required, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {send: New Action Date Notice, from: alpha, about: switch, with: {ActionDate: +1bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {repeat: New Date Required, to: alpha, about: switch, if: $repeated}
  - advance: switch.action_date
  - {expect: Change Complete, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - check: {consumer: laundry, supplier: alpha}
examples:
  - {name: asked once}
  - {name: the notice is delivered twice, repeated: true}
