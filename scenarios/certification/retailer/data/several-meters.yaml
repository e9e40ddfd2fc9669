title: Receive usage for an account with two meters, and for another in the same file
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge usage data
section: "3.7.2"
scope: $scope
market: {base: standard, consumers: [{alias: gym, meter: $meter, other_meter_ids: ["900002"]}, {alias: kiosk, meter: $meter}]}
steps:
  - {include: ../../_shared/several-meters.yaml, with: {party: alpha, consumer: gym, neighbour: kiosk}}
examples:
  - {name: AMI, meter: AMI, act: send-usage, usage: Usage Data, adjusted: Adjusted Usage Data}
  - {name: SRLP, meter: SRLP, act: send-srlp-usage, usage: SRLP Usage Data, adjusted: Adjusted SRLP Usage Data, scope: [srlp]}
