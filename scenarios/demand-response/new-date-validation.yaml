# Section 9.3.1, step 6 III.
title: A new demand response date is tested in its turn
tags: [demand-response]
market: standard
ignore: [Change Pending]
steps:
  - include: _new-date-required.yaml
  - {send: New Action Date Notice, from: $sender, about: move, with: {ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: the twelfth business day, sender: peak, date: +12bd, accepted: true}
  - {name: a day sooner, sender: peak, date: +12bd-1d, rules: [new-dr-date-lead]}
  - {name: the 90th day, sender: peak, date: +90d, accepted: true}
  - {name: the 91st day, sender: peak, date: +91d, rules: [date-ceiling]}
  - {name: from the current aggregator, sender: flex, date: +15bd, rules: [new-date-sender]}
