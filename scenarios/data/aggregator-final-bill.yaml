# Section 9.3.3 step 3 gives a final bill when a registration ends. Sections 3.2 and 9.2 end one too.
title: An aggregator gets a final bill for each consumer that it loses with an account or a load facility
tags: [data, invoice]
ignore: [Change Pending, Change Complete]
market: {base: standard, consumers: [{alias: gym, dra: flex, load_facility: FLEX-1}]}
steps:
  - {act: $act, by: $by, account: $account, facility: $facility, to: $to, date: +5bd, as: change}
  - advance: change.action_date-1s
  - {expect: Invoice Data, absent: true}
  - advance: change.action_date
  - {expect: Invoice Data, to: flex, as: bill, contains: [<FinalBill>Y<, "9301000016", DRS Billing and Collection]}
  - {expect: Invoice Data, to: flex, contains: [<FinalBill>Y<, "9301000006"], if: $facility}
  - {expect: Invoice Data, to: alpha, contains: [<FinalBill>Y<, "9301000016"], if: $account}
  - {expect: Invoice Data, absent: true}
  - {send: Transaction Acknowledgement, from: flex, about: bill}
  - check: {transaction: bill, state: completed}
examples:
  - {name: the account closes, act: close-account, by: MSSL, account: mill}
  - {name: the facility changes hands, act: transfer-facility, by: EMC, facility: FLEX-1, to: peak}
  - {name: the facility closes, act: close-facility, by: EMC, facility: FLEX-1}
