title: Change a home's meter option
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a meter option change, and acknowledge its completion
section: "3.9"
scope: [homes, srlp]
steps:
  - {send: Meter Option Change, from: alpha, as: change, with: {AccountNumber: $consumer, MeterOption: $meter}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: change.action_date
  - {expect: Change Complete, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: change}
  - check: {consumer: $consumer, meter: $meter}
examples:
  - {name: to AMI, consumer: flat, meter: AMI}
  - {name: to SRLP, consumer: condo, meter: SRLP}
