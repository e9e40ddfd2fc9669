title: Ask again for a disconnection that it has cancelled
roles: [plant]
obligation: Ask for a voluntary temporary disconnection
section: "3.3"
steps:
  - {send: Temporary Disconnection Voluntary, from: plant, as: first, with: {AccountNumber: plant}, require: {ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc, about: first}
  - {send: Transaction Acknowledgement, from: emc, about: first}
  - {send: Termination Notification, from: plant, about: first}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: emc}
  - {send: Temporary Disconnection Voluntary, from: plant, as: second, with: {AccountNumber: plant}, require: {ActionDate: first.action_date+5bd}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc, about: second}
  - {send: Transaction Acknowledgement, from: emc, about: second}
  - advance: second.action_date
  - check: {consumer: plant, electricity: disconnected-voluntary}
