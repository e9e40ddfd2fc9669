# Section 9.3.3, step 2: this lead time is in calendar days.
title: A de-registration is refused for one fault at a time
tags: [demand-response]
market:
  base: standard
  consumers:
    - {account: "9302000007", alias: old-plant, name: Former Plant, postcode: "638075", supplier: alpha, status: inactive, dra: flex, load_facility: FLEX-1}
steps:
  - {send: Demand Response De-Registration, from: flex, with: {AccountNumber: $consumer, ActionDate: $date, Postcode: $postcode}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: flex, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: midnight after the seventh day, consumer: mill, date: "+8d 00:00", accepted: true}
  - {name: half an hour sooner, consumer: mill, date: "+7d 23:30", rules: [deregistration-lead]}
  - {name: the end of the 90th day, consumer: mill, date: "+90d 23:30", accepted: true}
  - {name: half an hour later, consumer: mill, date: "+91d 00:00", rules: [date-ceiling]}
  - {name: a quarter past, consumer: mill, date: "+10d 09:15", rules: [half-hour]}
  - {name: an unknown account, consumer: "9309999999", date: +10d, rules: [account-exists]}
  - {name: another postcode, consumer: mill, postcode: "637552", date: +10d, rules: [postcode-matches]}
  - {name: a closed account, consumer: old-plant, date: +10d, rules: [account-active]}
  - {name: another aggregator's consumer, consumer: coldstore, date: +10d, rules: [sender-aggregates]}
  - {name: a consumer that never joined, consumer: bakery, date: +10d, rules: [dr-registered]}
