# Section 9.3.1, step 2. Reading dr-lead sets aside the shorter times of section 9.4.1.
title: A demand response request has an earliest and a latest day
tags: [demand-response]
market: standard
ignore: [Change Pending]
steps:
  - {send: Demand Response Registration Transfer, from: flex, with: {AccountNumber: $consumer, RequestType: $type, LoadFacility: FLEX-2, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: flex, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: a registration the day after the twelfth business day, type: REG, consumer: bakery, date: +12bd+1d, accepted: true}
  - {name: a registration on the twelfth business day, type: REG, consumer: bakery, date: +12bd, rules: [dr-lead]}
  - {name: a registration on the 90th day, type: REG, consumer: bakery, date: +90d, accepted: true}
  - {name: a registration on the 91st day, type: REG, consumer: bakery, date: +91d, rules: [date-ceiling]}
  - {name: a transfer the day after the twelfth business day, type: DTF, consumer: coldstore, date: +12bd+1d, accepted: true}
  - {name: a transfer on the twelfth business day, type: DTF, consumer: coldstore, date: +12bd, rules: [dr-lead]}
  - {name: a transfer on the 91st day, type: DTF, consumer: coldstore, date: +91d, rules: [date-ceiling]}
  - {name: a load transfer the day after the twelfth business day, type: LTF, consumer: mill, date: +12bd+1d, accepted: true}
  - {name: a load transfer on the twelfth business day, type: LTF, consumer: mill, date: +12bd, rules: [dr-lead]}
  - {name: a load transfer on the 91st day, type: LTF, consumer: mill, date: +91d, rules: [date-ceiling]}
