# Finds a system that stores its transfers, but keeps its other requests only in memory.
title: The system is restarted with a billing option change and a closure pending
roles: {alpha: [MPR, NMPR]}
obligation: Carry on after a restart
section: "2.2.1"
scope: [disruption, businesses]
steps:
  - {send: Billing Option Change, from: alpha, as: change, with: {AccountNumber: gym, BillingOption: SB}, require: {ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Account Closure, from: alpha, as: closure, with: {AccountNumber: bakery}, require: {ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - disrupt: restart
  - advance: closure.action_date
  - check: {consumer: gym, billing: SB}
  - check: {consumer: bakery, status: inactive}
