title: Take a consumer off the regulated tariff as early as possible
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a non-market to market transfer
section: "3.1"
scope: $scope
ignore: [Change Complete]   # reading complete-for-non-market
steps:
  - send: Non Market to Market Consumer Transfer
    from: alpha
    as: switch
    with: {EBSAccountNumber: $consumer, MeterOption: $meter, ActionDate: $date}
    require: {MeterOption: $meter, ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: switch.action_date
  - check: {consumer: $consumer, supplier: alpha, meter: $meter}
examples:
  - {name: a home that keeps its meter, consumer: cottage, meter: SRLP, date: +5bd+1d, scope: [regulated-tariff, homes, srlp]}
  - {name: a shop that gets an AMI meter, consumer: florist, meter: AMI, date: +31d, scope: [regulated-tariff]}
