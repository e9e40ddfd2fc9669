# Finds a system that books every item of a batch with the first one's date or billing option.
title: The items of a mass transfer have their own dates and billing options
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a mass transfer
section: "3.10"
scope: [mass-transfers, businesses]
market: {base: standard, consumers: [{alias: bakery, supplier: mssl}]}
steps:
  - send: Mass Consumer Transfer
    from: alpha
    items:
      - {as: first, with: {AccountNumber: bakery}, require: {ActionDate: +10bd, BillingOption: RCB}}
      - {as: second, with: {AccountNumber: clinic}, require: {ActionDate: +15bd, BillingOption: SB}}
  - {expect: Validation Acknowledgement, to: alpha, about: first, with: {Result: pass}}
  - {expect: Validation Acknowledgement, to: alpha, about: second, with: {Result: pass}}
  - advance: first.action_date
  - {include: ../../_shared/complete-gain.yaml, with: {party: alpha, id: first, theirs: bakery, holder: supplier}}
  - advance: second.action_date
  - {include: ../../_shared/complete-gain.yaml, with: {party: alpha, id: second, theirs: clinic, holder: supplier}}
