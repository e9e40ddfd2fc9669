title: Receive usage for days that were sent before
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge usage data
section: "3.7.2"
scope: $scope
steps:
  - {include: ../../_shared/sent-again.yaml, with: {party: alpha}}
examples:
  - {name: AMI, consumer: gym, act: send-usage, usage: Usage Data}
  - {name: SRLP, consumer: kiosk, act: send-srlp-usage, usage: SRLP Usage Data, scope: [srlp]}
