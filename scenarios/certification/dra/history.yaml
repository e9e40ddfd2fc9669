title: Receive the history that was asked for off the bus
roles: [flex]
obligation: Acknowledge consumer history
section: "9.2"
steps:
  - {act: request-history, by: DRA, account: mill, compressed: $zipped, as: file}
  - {expect: History Data, to: flex, about: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: flex, about: file}
examples:
  - {name: zipped, zipped: true, flag: Y}
  - {name: plain, zipped: false, flag: N}
