# Section 4.3.1. Each name is five runs of twenty letters, and then the row's ending.
title: A name may have 100 characters and no more
tags: [messages]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: clinic, ActionDate: +10bd, ConsumerName: "$run$run$run$run$run$ending"}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: beta, error: UNRECOGNISED VALUE, rule: $rules, if: $rules}
examples:
  - {name: "100", run: Abcdefghijklmnopqrst, ending: "", accepted: true}
  - {name: "101", run: Abcdefghijklmnopqrst, ending: u, rules: [field-length]}
