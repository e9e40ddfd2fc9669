# Finds a system that drops a request as it sends the cancellation, without waiting for the MSSL's answer.
title: A cancellation is refused as too late, and the request goes ahead
roles: [emc]
obligation: Cancel its own request
section: "3.6"
scope: [late-cancellations]
steps:
  - {send: $type, from: emc, as: request, with: {AccountNumber: $consumer}, require: {ActionDate: {on_or_after: +10bd}}}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {include: ../../_shared/cancel-too-late.yaml, with: {party: emc}}
  - {expect: Change Complete, to: emc, about: request}
  - {send: Transaction Acknowledgement, from: emc, about: request}
  - check: {consumer: $consumer, supplier: emc, status: $status}
examples:
  - {name: a transfer, type: Consumer Transfer, consumer: clinic, status: active}
  - {name: a closure, type: Account Closure, consumer: plant, status: inactive}
