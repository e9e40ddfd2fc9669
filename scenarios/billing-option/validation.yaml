# Section 3.4, step 2.
title: A billing option change is refused for one fault at a time
tags: [billing-option]
market: standard
steps:
  - {send: Billing Option Change, from: $sender, with: {AccountNumber: $consumer, ActionDate: $date, BillingOption: $option}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: the day after the next business day, sender: alpha, consumer: bakery, option: SB, date: +1bd+1d, accepted: true}
  - {name: the next business day, sender: alpha, consumer: bakery, option: SB, date: +1bd, rules: [billing-lead]}
  - {name: the 90th day, sender: alpha, consumer: bakery, option: SB, date: +90d, accepted: true}
  - {name: the 91st day, sender: alpha, consumer: bakery, option: SB, date: +91d, rules: [date-ceiling]}
  - {name: the present option, sender: alpha, consumer: bakery, option: RCB, date: +5bd, rules: [billing-differs]}
  - {name: an unknown account, sender: alpha, consumer: "9309999999", option: SB, date: +5bd, rules: [account-exists]}
  - {name: another retailer's consumer, sender: beta, consumer: bakery, option: SB, date: +5bd, rules: [sender-supplies]}
  - {name: a closed account, sender: alpha, consumer: shuttered, option: SB, date: +5bd, rules: [account-active]}
  - {name: a pending account, sender: alpha, consumer: fitout, option: SB, date: +5bd, rules: [account-active]}
  - {name: a home, sender: alpha, consumer: condo, option: SB, date: +5bd, rules: [non-residential-only]}
