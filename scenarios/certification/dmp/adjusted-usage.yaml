# A made-up DMP takes its account from its first case, which is this one. So it has two meters in every case.
title: Receive corrected usage data
roles: [plant]
obligation: Acknowledge usage data
section: "3.7.2"
market: {base: standard, consumers: [{alias: plant, other_meter_ids: ["900002"]}]}
steps:
  - {act: correct-usage, account: plant, factor: 1.1, compressed: $zipped}
  - {expect: Adjusted Usage Data, to: plant, as: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: plant, about: file}
  - check: {consumer: plant, status: active}
examples:
  - {name: zipped, zipped: true, flag: Y}
  - {name: plain, zipped: false, flag: N}
