title: Receive usage data
roles: [emc]
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - check: {consumer: plant, supplier: emc}
  - {act: send-usage, to: emc, compressed: $zipped, as: file}
  - {expect: Usage Data, to: emc, about: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: emc, about: file}
examples:
  - {name: zipped, zipped: true, flag: Y}
  - {name: plain, zipped: false, flag: N}
