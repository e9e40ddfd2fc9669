title: Send a consumer back as early as possible
roles: {alpha: [MPR, NMPR]}
obligation: Return a consumer to the MSSL or to the regulated tariff
section: "3.1"
scope: $scope
steps:
  - send: Consumer Transfer
    from: alpha
    as: return
    with: {AccountNumber: $consumer, NewSupplierId: $new, ActionDate: $date, BillingOption: $billing}
    require: {NewSupplierId: $new, ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: return.action_date
  - check: {consumer: $consumer, supplier: $new}
examples:
  - {name: to the MSSL, consumer: gym, new: mssl, billing: SB, date: +1bd}
  # After the 5th business day, and on a business day.
  - {name: to the regulated tariff, consumer: kiosk, new: ebs, billing: RCB, date: +6bd, scope: [regulated-tariff, srlp]}
