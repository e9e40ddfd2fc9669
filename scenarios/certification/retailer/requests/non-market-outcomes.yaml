# No Change Complete follows such a transfer, so the Validation Acknowledgements are all that a system has to go by.
title: A shop is to leave the regulated tariff with split billing
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a non-market to market transfer
section: "3.1"
scope: $scope
ignore: [Change Complete]   # reading complete-for-non-market
steps:
  - {send: Non Market to Market Consumer Transfer, from: gamma, with: {EBSAccountNumber: florist, MeterOption: AMI, ActionDate: +80d}, if: $rival}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}, if: $rival}
  - send: Non Market to Market Consumer Transfer
    from: alpha
    as: request
    with: {EBSAccountNumber: florist}
    require: {MeterOption: AMI, BillingOption: SB, ActionDate: +40d}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: $result}}
  - {include: ../../_shared/cancel-too-late.yaml, with: {party: alpha}, if: $too_late}
  - advance: $until
  - check: {consumer: florist, supplier: $supplier}
examples:
  - {name: but a rival has asked first, rival: true, result: fail, until: +45d, supplier: ebs, scope: [regulated-tariff, businesses]}
  - {name: and it does, result: pass, until: request.action_date, supplier: alpha, scope: [regulated-tariff, businesses]}
  - name: and its cancellation is too late
    too_late: true
    result: pass
    until: request.action_date
    supplier: alpha
    scope: [regulated-tariff, businesses, late-cancellations]
