title: Receive usage for a day whose number could be a month's
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge usage data
section: "3.7.2"
scope: $scope
steps:
  - {include: ../../_shared/day-and-month.yaml, with: {party: alpha}}
examples:
  - {name: AMI, consumer: gym, act: send-usage, usage: Usage Data, adjusted: Adjusted Usage Data}
  - {name: SRLP, consumer: kiosk, act: send-srlp-usage, usage: SRLP Usage Data, adjusted: Adjusted SRLP Usage Data, scope: [srlp]}
