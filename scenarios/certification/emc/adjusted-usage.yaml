title: Receive corrected usage data
roles: [emc]
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - {act: correct-usage, account: plant, factor: 1.1, compressed: $zipped}
  - {expect: Adjusted Usage Data, to: emc, as: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: emc, about: file}
examples:
  - {name: zipped, zipped: true, flag: Y}
  - {name: plain, zipped: false, flag: N}
