# Section 3.1, step 9. The act meter-ready stands for the MSSL's e-mail (reading early-ami-date).
title: An AMI meter that is ready early brings the date forward
tags: [non-market]
market: standard
readings: {early-ami-date: $reading}
steps:
  - {send: Non Market to Market Consumer Transfer, from: beta, as: switch, with: {EBSAccountNumber: cottage, MeterOption: $meter, ActionDate: +30bd+1d}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {act: meter-ready, transaction: switch, if: $ready}
  - {send: New Action Date Notice, from: $sender, about: switch, with: {ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
  - check: {transaction: switch, action_date: "$stands 00:00:01"}
  - advance: switch.action_date
  - check: {consumer: cottage, supplier: beta}
examples:
  - {name: the day after the next business day, meter: AMI, ready: true, sender: beta, date: +1bd+1d, accepted: true, stands: +1bd+1d}
  - {name: the next business day, meter: AMI, ready: true, sender: beta, date: +1bd, rules: [early-date-lead], stands: +30bd+1d}
  - {name: the first date again, meter: AMI, ready: true, sender: beta, date: "+30bd+1d 12:00", accepted: true, stands: +30bd+1d}
  - {name: a day after the first date, meter: AMI, ready: true, sender: beta, date: +30bd+2d, rules: [early-date-not-later], stands: +30bd+1d}
  - {name: from another retailer, meter: AMI, ready: true, sender: alpha, date: +10bd, rules: [new-date-awaited], stands: +30bd+1d}
  - {name: with the SRLP option, meter: SRLP, sender: beta, date: +10bd, rules: [new-date-awaited], stands: +30bd+1d}
  - {name: before the e-mail, meter: AMI, sender: beta, date: +10bd, rules: [new-date-awaited], stands: +30bd+1d}
  - {name: with no e-mail needed, reading: any-time, meter: AMI, sender: beta, date: +10bd, accepted: true, stands: +10bd}
