title: Receive usage data
roles: [plant]
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - {act: send-usage, to: plant, compressed: $zipped, as: file}
  - {expect: Usage Data, to: plant, about: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: plant, about: file}
  - check: {consumer: plant, status: active}
examples:
  - {name: zipped, zipped: true, flag: Y}
  - {name: plain, zipped: false, flag: N}
