# Without self read, an SRLP transfer cannot fall on a Monday: the meter would be read on a Sunday.
title: Take over a home on a Monday, with the consumer reading the meter
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a transfer with self read
section: "3.1"
scope: [homes, srlp]
steps:
  - send: Consumer Transfer
    from: alpha
    with: {AccountNumber: loft, ActionDate: +10bd+mon, SelfReadOption: X}
    require: {ActionDate: +10bd+mon, SelfReadOption: X}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
