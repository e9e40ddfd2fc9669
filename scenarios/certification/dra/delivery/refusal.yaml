# Finds a system that tells a failed validation by the header ebt_explanation, which the real MSSL does not send.
title: A cancellation is refused, with none of the simulator's headers to explain it
roles: [flex]
obligation: Read a message however it is laid out, and without the simulator's headers
section: "4"
scope: [late-cancellations]
delivery: plain-headers
steps:
  - {send: Demand Response Registration Transfer, from: flex, as: request, with: {AccountNumber: gym}, require: {ActionDate: {on_or_after: +15bd}}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {include: ../../_shared/cancel-too-late.yaml, with: {party: flex}}
  - check: {consumer: gym, dra: flex}
