# Sections 6.3 to 6.7: "Meter ID: multiples possible", and data "for each metering point".
title: Each meter of an account has its own block in usage, corrections and history
tags: [data]
market:
  base: standard
  consumers:
    - {alias: bakery, meter_id: "000900001", other_meter_ids: ["000900002"]}
    - {alias: flat, meter_id: "000900003", other_meter_ids: ["000900004"]}
steps:
  - {act: $act, to: alpha, accounts: $consumer}
  - {expect: $type, to: alpha, contains: ["Meter ID: $first", "Meter ID: $second"]}
  - {act: correct-usage, account: $consumer, factor: "0.5"}
  - {expect: Adjusted $type, to: alpha, contains: ["Meter ID: $first", "Meter ID: $second"]}
  - {act: correct-usage, account: $consumer, meter: $second, factor: "0.5"}
  - {expect: Adjusted $type, to: alpha, contains: "Meter ID: $first", absent: true}
  - {expect: Adjusted $type, to: alpha, contains: "Meter ID: $second"}
  - {send: Consumer History, from: alpha, with: {AccountNumber: bakery, PeriodFrom: -2d, PeriodTo: -1d}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: History Data, to: alpha, contains: ["Meter ID: 000900001, Location:", "Meter ID: 000900002, Location:"]}
examples:
  - {name: AMI, consumer: bakery, act: send-usage, type: Usage Data, first: "000900001", second: "000900002"}
  - {name: SRLP, consumer: flat, act: send-srlp-usage, type: SRLP Usage Data, first: "000900003", second: "000900004"}
