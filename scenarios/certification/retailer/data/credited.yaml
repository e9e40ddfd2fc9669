title: Usage is sent, sent again, billed, corrected downwards and credited
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge usage data
section: "3.7.2"
scope: $scope
steps:
  - {include: ../../_shared/credited.yaml, with: {party: alpha, credit: Adjustment for Corrected Readings}}
examples:
  - {name: AMI, consumer: gym, act: send-usage, usage: Usage Data, adjusted: Adjusted Usage Data}
  - {name: SRLP, consumer: kiosk, act: send-srlp-usage, usage: SRLP Usage Data, adjusted: Adjusted SRLP Usage Data, scope: [srlp]}
