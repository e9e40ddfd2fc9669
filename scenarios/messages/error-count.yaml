# Section 4.3.6 and reading error-count. The request has a wrong postcode and is too far off.
title: A failure lists every error of its stage, or only the first
tags: [messages]
market: standard
readings: {error-count: $reading}
steps:
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: bakery, Postcode: "238802", ActionDate: +91d}}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: $rules}
examples:
  - {name: all, reading: all, rules: [postcode-matches, date-ceiling]}
  - {name: first, reading: first, rules: [postcode-matches]}
