# Sections 3.1 and 3.6: the request and its cancellation both quote the EBS account number.
title: The MSSL's account number does not serve for leaving the regulated tariff
tags: [non-market]
market: standard
steps:
  - {send: Non Market to Market Consumer Transfer, from: beta, with: {EBSAccountNumber: "9301000014", Postcode: "798795", MeterOption: AMI, ActionDate: +40d}}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: [ebs-account-exists]}
  - {send: Non Market to Market Consumer Transfer, from: beta, as: switch, with: {EBSAccountNumber: "8901000014", MeterOption: AMI, ActionDate: +40d}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {send: Termination Notification, from: beta, about: switch, with: {AccountNumber: "9301000014"}}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: [termination-account-matches]}
  - {send: Termination Notification, from: beta, about: switch, with: {AccountNumber: "8901000014"}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - check: {transaction: switch, outcome: terminated}
