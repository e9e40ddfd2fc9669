title: Receive usage data
roles: [flex]
obligation: Acknowledge usage data
section: "9.3.4"
steps:
  - check: {consumer: mill, dra: flex}
  - {act: send-usage, to: flex, accounts: mill, compressed: $zipped, as: file}
  - {expect: Usage Data, to: flex, about: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: flex, about: file}
  - check: {consumer: mill, dra: flex}
examples:
  - {name: zipped, zipped: true, flag: Y}
  - {name: plain, zipped: false, flag: N}
