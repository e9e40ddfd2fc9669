title: A request is rejected, since a closure was arranged while it was on its way
roles: [emc]
obligation: Take a rejection as final, and ask again under a new id
section: "3.1, 4.1"
steps:
  - {include: ../_as-emc.yaml, with: {story: crossed, act: close-account, by: consumer, ended_by: MSSL, consumer: plant}}
examples:
  - {name: a closure, request: Account Closure, fields: {AccountNumber: plant}, require: {ActionDate: +20bd}}
  - name: a return to the MSSL
    request: Consumer Transfer
    fields: {AccountNumber: plant, BillingOption: SB}
    require: {NewSupplierId: mssl, ActionDate: +20bd}
