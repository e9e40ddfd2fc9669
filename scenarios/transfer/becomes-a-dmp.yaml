# Section 2.1 and Table 3.1: the EMC is the supplier of DMPs, and a DMP sends its own requests.
title: A consumer is a DMP from the day on which the EMC supplies it
tags: [transfer]
market: standard
readings: {dmp-standing: $reading}
ignore: [Change Pending, Change Complete]
steps:
  - {send: Consumer Transfer, from: emc, as: switch, with: {AccountNumber: bakery, ActionDate: +5bd}}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - advance: "switch.action_date-1d 23:59"
  - {send: Consumer History, from: bakery, with: {AccountNumber: bakery, SendingPartyType: CE}}
  - {expect: Validation Acknowledgement, to: bakery, error: FAILED BUSINESS VALIDATION, rule: sender-known}
  - advance: switch.action_date
  - {send: Account Closure, from: bakery, with: {AccountNumber: bakery, SendingPartyType: CE, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: bakery, with: {Result: pass}, if: $is_one}
  - {check: {participant: bakery, type: DMP, status: active}, if: $is_one}
  - {expect: Validation Acknowledgement, to: bakery, error: FAILED BUSINESS VALIDATION, rule: $rule, if: $rule}
examples:
  - {name: following its supply, reading: follows-supply, is_one: true}
  - {name: only as listed, reading: as-listed, rule: sender-known}
