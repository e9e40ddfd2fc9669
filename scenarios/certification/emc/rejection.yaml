# The request is sound, but a retailer's is pending, which the sender cannot know.
title: Ask for a consumer that a retailer has already asked for, and ask again later
roles: [emc]
obligation: Take a rejection as final, and ask again under a new id
section: "3.1, 4.1"
steps:
  - {send: Consumer Transfer, from: gamma, as: rival, with: {AccountNumber: clinic, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {send: Consumer Transfer, from: emc, with: {AccountNumber: clinic, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: emc, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: transfer-after-transfer}
  - {send: Termination Notification, from: gamma, about: rival}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - {send: Consumer Transfer, from: emc, with: {AccountNumber: clinic, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
