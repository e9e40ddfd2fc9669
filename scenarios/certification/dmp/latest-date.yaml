title: Book a disconnection as far ahead as the rules allow
roles: [plant]
obligation: Work out the dates that a request may have
section: "3.3"
steps:
  - {send: Temporary Disconnection Voluntary, from: plant, with: {ActionDate: +90d}, require: {ActionDate: latest}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc}
