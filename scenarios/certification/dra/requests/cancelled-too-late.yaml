# Finds a system that drops a request as it sends the cancellation, without waiting for the MSSL's answer.
title: A cancellation is refused as too late, and the request goes ahead
roles: [flex]
obligation: Cancel its own request
section: "9.3.2"
scope: [late-cancellations]
steps:
  - {send: $type, from: flex, as: request, with: {AccountNumber: $consumer}, require: {ActionDate: {on_or_after: +15bd}}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {include: ../../_shared/cancel-too-late.yaml, with: {party: flex}}
  - {expect: Change Complete, to: flex, if: $confirmed}
  - {send: Transaction Acknowledgement, from: flex, about: request, if: $confirmed}
  - check: {consumer: $consumer, dra: $holder}
examples:
  - {name: a registration, type: Demand Response Registration Transfer, consumer: gym, holder: flex}
  - {name: a de-registration, type: Demand Response De-Registration, consumer: mill, holder: none, confirmed: true}
