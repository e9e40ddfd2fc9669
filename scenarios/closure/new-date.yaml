# Section 3.2, step 5. Reading closure-new-date: the EMC or the DMP gives the date, and its time counts.
title: A closure that was acknowledged too late needs a new date
tags: [closure]
market: standard
steps:
  - include: _new-date-required.yaml
  - {send: Transaction Acknowledgement, from: emc, about: closure}
  - {send: New Action Date Notice, from: $sender, about: closure, with: {ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
  - {check: {transaction: closure, action_date: $date}, if: $accepted}
  - advance: +92d
  - check: {consumer: plant, status: $status}
examples:
  - {name: from the EMC, sender: emc, date: "+1bd 00:00", accepted: true, status: inactive}
  - {name: from the DMP, sender: plant, date: "+90d 23:30", accepted: true, status: inactive}
  - {name: too soon, sender: emc, date: "+1bd-1d 23:30", rules: [new-date-lead], status: active}
  - {name: too far, sender: emc, date: "+91d 00:00", rules: [date-ceiling], status: active}
  - {name: off the half hour, sender: emc, date: "+5bd 09:10", rules: [half-hour], status: active}
  - {name: from another DMP, sender: refinery, date: "+5bd 09:00", rules: [new-date-sender], status: active}
