title: Send a DMP back
roles: [emc]
obligation: Return a consumer to the MSSL or to the regulated tariff
section: "3.1"
scope: $scope
steps:
  - send: Consumer Transfer
    from: emc
    as: return
    with: {AccountNumber: plant, NewSupplierId: $new, ActionDate: +10bd, BillingOption: $billing}
    require: {NewSupplierId: $new}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - advance: return.action_date
  - {expect: Change Complete, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: return}
  - check: {consumer: plant, supplier: $new}
examples:
  - {name: to the MSSL, new: mssl, billing: SB}
  - {name: to the regulated tariff, new: ebs, billing: RCB, scope: [regulated-tariff]}
