# Finds a system that undoes only a cancelled gain, or that drops a return as it sends the cancellation.
title: The system cancels its return of a consumer to the MSSL
roles: {alpha: [MPR, NMPR]}
obligation: Cancel its own request
section: "3.6"
scope: $scope
steps:
  - {send: Consumer Transfer, from: alpha, as: request, with: {AccountNumber: gym}, require: {NewSupplierId: mssl, ActionDate: {on_or_after: +10bd}}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Termination Notification, from: alpha, about: request, if: $in_time}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}, if: $in_time}
  - {include: ../../_shared/cancel-too-late.yaml, with: {party: alpha}, if: $too_late}
  - advance: request.action_date
  - check: {consumer: gym, supplier: $supplier}
examples:
  - {name: in time, in_time: true, supplier: alpha}
  - {name: too late, too_late: true, supplier: mssl, scope: [late-cancellations]}
