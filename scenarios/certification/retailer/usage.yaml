title: Receive usage data
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge usage data
section: "3.7.2"
scope: $scope
steps:
  - check: {consumer: $consumer, supplier: alpha}
  - {act: $act, to: alpha, accounts: $consumer, compressed: $zipped, as: file}
  - {expect: $type, to: alpha, about: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: alpha, about: file}
  - check: {consumer: $consumer, supplier: alpha}
examples:
  - {name: AMI zipped, consumer: gym, act: send-usage, type: Usage Data, zipped: true, flag: Y}
  - {name: AMI plain, consumer: gym, act: send-usage, type: Usage Data, zipped: false, flag: N}
  - {name: SRLP zipped, consumer: kiosk, act: send-srlp-usage, type: SRLP Usage Data, zipped: true, flag: Y, scope: [srlp]}
  - {name: SRLP plain, consumer: kiosk, act: send-srlp-usage, type: SRLP Usage Data, zipped: false, flag: N, scope: [srlp]}
