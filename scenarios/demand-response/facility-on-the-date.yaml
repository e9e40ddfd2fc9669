# Section 9.3.1, step 2: the facility must be the new aggregator's on the action date.
title: The target facility is judged as it will stand on the day
tags: [demand-response]
market: standard
steps:
  - {act: $act, by: EMC, facility: FLEX-2, to: $to, date: +20bd}
  - {send: Demand Response Registration Transfer, from: $sender, with: {AccountNumber: bakery, RequestType: REG, LoadFacility: FLEX-2, ActionDate: $date}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: the old owner before a handover, act: transfer-facility, to: peak, sender: flex, date: +19bd, accepted: true}
  - {name: the new owner before it, act: transfer-facility, to: peak, sender: peak, date: +19bd, rules: [facility-valid]}
  - {name: the old owner after it, act: transfer-facility, to: peak, sender: flex, date: +21bd, rules: [facility-valid]}
  - {name: the new owner after it, act: transfer-facility, to: peak, sender: peak, date: +21bd, accepted: true}
  - {name: before a closure, act: close-facility, sender: flex, date: +19bd, accepted: true}
  - {name: after a closure, act: close-facility, sender: flex, date: +21bd, rules: [facility-valid]}
