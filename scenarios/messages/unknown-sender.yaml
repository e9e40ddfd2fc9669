# Every section tests that the sender is a participant.
title: A stranger is refused
tags: [messages]
market: standard
steps:
  - {send: Account Closure, from: "9309999999", with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: "9309999999", error: FAILED BUSINESS VALIDATION, rule: sender-known}
