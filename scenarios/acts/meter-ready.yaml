# Section 3.1, step 9: the e-mail concerns only a non-market to market transfer with an AMI meter.
title: A meter can be ready early only for a transfer that waits for one
tags: [acts]
market: standard
steps:
  - {send: Non Market to Market Consumer Transfer, from: beta, as: switch, with: {EBSAccountNumber: cottage, MeterOption: $meter, ActionDate: +30bd+1d}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {advance: switch.action_date, if: $late}
  - {act: meter-ready, transaction: $id, refused: meter-awaited}
examples:
  - {name: an SRLP meter, meter: SRLP, id: switch}
  - {name: a transfer that has completed, meter: AMI, id: switch, late: true}
  - {name: an unknown id, meter: AMI, id: "9300000002:ZZZZZZ"}
