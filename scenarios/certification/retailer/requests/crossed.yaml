title: A request is rejected, since a closure was arranged while it was on its way
roles: {alpha: [MPR, NMPR]}
obligation: Take a rejection as final, and ask again under a new id
section: "3.1, 4.1"
scope: $scope
steps:
  - {include: ../_as-retailer.yaml, with: {story: crossed, act: close-account, by: consumer, ended_by: MSSL}}
examples:
  - {name: a closure, request: Account Closure, consumer: gym, fields: {AccountNumber: gym}, require: {ActionDate: +20bd}}
  - name: a return to the MSSL
    request: Consumer Transfer
    consumer: gym
    fields: {AccountNumber: gym, BillingOption: SB}
    require: {NewSupplierId: mssl, ActionDate: +20bd}
  - name: a billing option change
    request: Billing Option Change
    consumer: gym
    fields: {AccountNumber: gym}
    require: {BillingOption: SB, ActionDate: +20bd}
    scope: [businesses]
  - name: a meter option change
    request: Meter Option Change
    consumer: flat
    fields: {AccountNumber: flat, MeterOption: AMI}
    scope: [homes, srlp]
