# Section 3.2, step 5 III, and section 4.3.8: the new date takes effect at 00:00:01, whatever time is sent.
# Reading closure-new-date: the EMC or the DMP gives the date.
title: A closure that was acknowledged too late needs a new date
tags: [closure]
market: standard
readings: {closure-new-date: $reading}
steps:
  - include: _new-date-required.yaml
  - {send: Transaction Acknowledgement, from: emc, about: closure}
  - {send: New Action Date Notice, from: $sender, about: closure, with: {ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
  - {check: {transaction: closure, action_date: $accepted}, if: $accepted}
  - advance: +92d
  - check: {consumer: plant, status: $status}
examples:
  - {name: from the EMC, sender: emc, date: "+1bd 00:00", accepted: "+1bd 00:00:01", status: inactive}
  - {name: from the DMP, sender: plant, date: "+90d 23:30", accepted: "+90d 00:00:01", status: inactive}
  - {name: too soon, sender: emc, date: "+1bd-1d 23:30", rules: [new-date-lead], status: active}
  - {name: too far, sender: emc, date: "+91d 00:00", rules: [date-ceiling], status: active}
  - {name: at the manual's own time, sender: emc, date: "+5bd 00:00:01", accepted: "+5bd 00:00:01", status: inactive}
  - {name: off the half hour, sender: emc, date: "+5bd 09:10", accepted: "+5bd 00:00:01", status: inactive}
  - {name: keeping its time, reading: half-hour, sender: emc, date: "+5bd 14:00", accepted: "+5bd 14:00", status: inactive}
  - {name: keeping a time off the half hour, reading: half-hour, sender: emc, date: "+5bd 09:10", rules: [half-hour], status: active}
  - {name: from another DMP, sender: refinery, date: "+5bd 09:00", rules: [new-date-sender], status: active}
