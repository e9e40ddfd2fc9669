title: Receive corrected usage data
roles: [flex]
obligation: Acknowledge usage data
section: "9.3.4"
steps:
  - {act: correct-usage, account: mill, factor: 1.1, compressed: $zipped}
  - {expect: MDA Adjusted Usage Data, to: flex, as: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: flex, about: file}
  - check: {consumer: mill, dra: flex}
examples:
  - {name: zipped, zipped: true, flag: Y}
  - {name: plain, zipped: false, flag: N}
