title: Give a new date after the current supplier has held a transfer up
roles: [emc]
obligation: Acknowledge New Date Required, and give a new date
section: "3.1"
steps:
  - {send: Consumer Transfer, from: emc, as: switch, with: {AccountNumber: gym, ActionDate: +2bd}}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - advance: switch.action_date+1bd 10:00
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {expect: New Date Required, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: switch}
  - {send: New Action Date Notice, from: emc, about: switch, with: {ActionDate: +1bd}}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {repeat: New Date Required, to: emc, about: switch, if: $repeated}
  - advance: switch.action_date
  - {expect: Change Complete, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: switch}
  - check: {consumer: gym, supplier: emc}
examples:
  - {name: asked once}
  - {name: the notice is delivered twice, repeated: true}
