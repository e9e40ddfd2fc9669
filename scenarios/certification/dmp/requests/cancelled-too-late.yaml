title: A cancellation is refused as too late, and the request goes ahead
roles: [plant]
obligation: Cancel its own request
section: "3.6"
scope: [late-cancellations]
steps:
  - {send: Temporary Disconnection Voluntary, from: plant, as: request, with: {AccountNumber: plant}, require: {ActionDate: {on_or_after: +10bd}}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc, about: request}
  - {send: Transaction Acknowledgement, from: emc, about: request}
  - {include: ../../_shared/cancel-too-late.yaml, with: {party: plant}}
  - check: {consumer: plant, electricity: disconnected-voluntary}
