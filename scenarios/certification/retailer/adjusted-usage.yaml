title: Receive corrected usage data
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge usage data
section: "3.7.2"
scope: $scope
steps:
  - {act: correct-usage, account: $consumer, factor: 1.1, compressed: $zipped}
  - {expect: $type, to: alpha, as: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: alpha, about: file}
  - check: {consumer: $consumer, supplier: alpha}
examples:
  - {name: AMI zipped, consumer: gym, type: Adjusted Usage Data, zipped: true, flag: Y}
  - {name: AMI plain, consumer: gym, type: Adjusted Usage Data, zipped: false, flag: N}
  - {name: SRLP zipped, consumer: kiosk, type: Adjusted SRLP Usage Data, zipped: true, flag: Y, scope: [srlp]}
  - {name: SRLP plain, consumer: kiosk, type: Adjusted SRLP Usage Data, zipped: false, flag: N, scope: [srlp]}
