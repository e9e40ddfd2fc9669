# Finds a system that drops a request as it sends the cancellation, without waiting for the MSSL's answer.
title: A cancellation is refused as too late, and the request goes ahead
roles: {alpha: [MPR, NMPR]}
obligation: Cancel its own request
section: "3.6"
scope: $scope
steps:
  - {send: $type, from: alpha, as: request, with: {AccountNumber: $consumer}, require: {ActionDate: {on_or_after: +10bd}}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {include: ../../_shared/cancel-too-late.yaml, with: {party: alpha}}
  - {expect: Change Complete, to: alpha, if: $confirmed}
  - {send: Transaction Acknowledgement, from: alpha, about: request, if: $confirmed}
  - check: {consumer: $consumer, supplier: alpha, status: $status, billing: $billing}
examples:
  - {name: a transfer, type: Consumer Transfer, consumer: clinic, confirmed: true, scope: [late-cancellations]}
  - {name: a closure, type: Account Closure, consumer: gym, status: inactive, scope: [late-cancellations]}
  - {name: a billing option change, type: Billing Option Change, consumer: gym, billing: SB, scope: [late-cancellations, businesses]}
