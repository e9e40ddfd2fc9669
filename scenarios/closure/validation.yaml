# Section 3.2, step 2.
title: A closure is refused for one fault at a time
tags: [closure]
market: standard
steps:
  - {send: Account Closure, from: $sender, with: {AccountNumber: $consumer, ActionDate: $date, Postcode: $postcode}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: midnight after the seventh business day, sender: alpha, consumer: bakery, date: "+7bd+1d 00:00", accepted: true}
  - {name: half an hour sooner, sender: alpha, consumer: bakery, date: "+7bd 23:30", rules: [closure-lead]}
  - {name: the end of the 90th day, sender: alpha, consumer: bakery, date: "+90d 23:30", accepted: true}
  - {name: half an hour later, sender: alpha, consumer: bakery, date: "+91d 00:00", rules: [date-ceiling]}
  - {name: a quarter past, sender: alpha, consumer: bakery, date: "+10bd 09:15", rules: [half-hour]}
  - {name: a second past, sender: alpha, consumer: bakery, date: "+10bd 00:00:01", rules: [half-hour]}
  - {name: an unknown account, sender: alpha, consumer: "9309999999", date: +10bd, rules: [account-exists]}
  - {name: another postcode, sender: alpha, consumer: bakery, postcode: "238802", date: +10bd, rules: [postcode-matches]}
  - {name: another retailer's consumer, sender: beta, consumer: bakery, date: +10bd, rules: [sender-supplies]}
  - {name: another DMP's account, sender: refinery, consumer: plant, date: +10bd, rules: [sender-is-consumer]}
  - {name: a closed account, sender: alpha, consumer: shuttered, date: +10bd, rules: [account-active]}
  - {name: a pending account, sender: alpha, consumer: fitout, date: +10bd, rules: [account-active]}
  - {name: a disconnected account, sender: alpha, consumer: arrears, date: +10bd, accepted: true}
