# Finds a system that gives every new consumer consolidated billing, or follows a change only towards split billing.
title: Win a business with split billing, and later consolidate it
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a billing option change
section: "3.4"
scope: [businesses]
steps:
  - {send: Consumer Transfer, from: alpha, as: gain, with: {AccountNumber: laundry}, require: {BillingOption: SB, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: Change Pending, to: beta}
  - {send: Transaction Acknowledgement, from: beta, about: gain}
  - advance: gain.action_date
  - {expect: Change Complete, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: gain}
  - check: {consumer: laundry, supplier: alpha, billing: SB}
  - {send: Billing Option Change, from: alpha, as: change, with: {AccountNumber: laundry, BillingOption: RCB}, require: {ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: change.action_date
  - check: {consumer: laundry, supplier: alpha, billing: RCB}
