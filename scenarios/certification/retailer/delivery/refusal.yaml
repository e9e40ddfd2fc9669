# Finds a system that tells a failed validation by the header ebt_explanation, which the real MSSL does not send.
title: A cancellation is refused, with none of the simulator's headers to explain it
roles: {alpha: [MPR, NMPR]}
obligation: Read a message however it is laid out, and without the simulator's headers
section: "4"
scope: [late-cancellations]
delivery: plain-headers
steps:
  - {send: Account Closure, from: alpha, as: request, with: {AccountNumber: gym}, require: {ActionDate: {on_or_after: +10bd}}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {include: ../../_shared/cancel-too-late.yaml, with: {party: alpha}}
  - check: {consumer: gym, status: inactive}
