# Finds a system that undoes only transfers, or only what a Change Pending announced.
title: The MSSL terminates the system's own request
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge a termination
section: "3.6"
scope: $scope
steps:
  - {send: $type, from: alpha, as: request, with: $fields, require: $require}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {act: terminate, by: MSSL, transaction: request}
  - {expect: Transaction Terminated Notification, to: alpha}
  - {send: Termination Transaction Acknowledgement, from: alpha, about: request}
  - advance: request.action_date
  - check: {consumer: $consumer, supplier: $supplier, status: active, meter: $meter}
examples:
  - {name: a closure, type: Account Closure, consumer: gym, supplier: alpha, fields: {AccountNumber: gym}, require: {ActionDate: +10bd}}
  - name: a return to the MSSL
    type: Consumer Transfer
    consumer: gym
    supplier: alpha
    fields: {AccountNumber: gym, BillingOption: SB}
    require: {NewSupplierId: mssl, ActionDate: +10bd}
  - name: a meter option change
    type: Meter Option Change
    consumer: flat
    supplier: alpha
    meter: SRLP
    fields: {AccountNumber: flat, MeterOption: AMI}
    scope: [homes, srlp]
  - name: a non-market to market transfer
    type: Non Market to Market Consumer Transfer
    consumer: cottage
    supplier: ebs
    fields: {EBSAccountNumber: cottage, MeterOption: SRLP}
    require: {ActionDate: {on_or_after: +10bd}}
    scope: [regulated-tariff, homes, srlp]
