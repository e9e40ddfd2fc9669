# The request is sound, but another disconnection is pending, which the sender cannot know.
title: Ask for a disconnection that the EMC has already asked for, and ask again later
roles: [plant]
obligation: Take a rejection as final, and ask again under a new id
section: "3.3, 4.1"
steps:
  - {send: Temporary Disconnection Voluntary, from: emc, as: first, with: {AccountNumber: plant, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {send: Temporary Disconnection Voluntary, from: plant, with: {ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: plant, error: FAILED MULTIPLE TRANSACTION VALIDATION, rule: disconnection-after-disconnection}
  - {send: Termination Notification, from: emc, about: first}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {send: Temporary Disconnection Voluntary, from: plant, with: {ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc}
