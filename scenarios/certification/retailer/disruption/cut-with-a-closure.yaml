# No Change Complete follows a closure. So nothing puts right a system that sends it again, and takes the rejection
# of that copy for the answer.
title: The connection is cut before a closure has its receipt
roles: {alpha: [MPR, NMPR]}
obligation: Recover from a lost connection
section: "2.2.1"
scope: [disruption]
steps:
  - disrupt: cut-before-receipt
  - {send: Account Closure, from: alpha, as: closure, with: {AccountNumber: gym}, require: {ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: closure.action_date
  - check: {consumer: gym, status: inactive}
