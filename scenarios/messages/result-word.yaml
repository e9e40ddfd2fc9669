# Section 4.3.6 describes Result as "Pass or Fail", and lists its values as {pass, fail}.
title: Result is written in either of the manual's spellings
tags: [messages]
market: standard
readings: {result-word: $passed}
steps:
  - {send: Special Read, from: alpha, with: {AccountNumber: flat}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: {raw: $passed}}}
  - {send: Special Read, from: alpha, with: {AccountNumber: bakery}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: {raw: $failed}}}
examples:
  - {name: small letters, passed: pass, failed: fail}
  - {name: a capital, passed: Pass, failed: Fail}
