# Section 3.2, step 5, and reading pending-after-new-date.
title: A closure's new date is refused until the notice is acknowledged
tags: [closure]
market: standard
steps:
  - include: _new-date-required.yaml
  - {send: New Action Date Notice, from: emc, about: closure, with: {ActionDate: "+5bd 09:00"}}
  - {expect: Validation Acknowledgement, to: emc, error: FAILED BUSINESS VALIDATION, rule: [new-date-awaited]}
