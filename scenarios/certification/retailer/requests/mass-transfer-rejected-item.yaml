# Another retailer's request is pending on the middle account, which the sender cannot know. Finds a system that
# takes the first or the last answer, or any one failure, for the whole batch's.
title: One of three accounts in a mass transfer is rejected
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a mass transfer
section: "3.10"
scope: [mass-transfers]
market: {base: standard, consumers: [{alias: bakery, supplier: mssl}, {alias: cafe, supplier: mssl}]}
steps:
  - {send: Consumer Transfer, from: gamma, as: rival, with: {AccountNumber: clinic, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: gamma, with: {Result: pass}}
  - send: Mass Consumer Transfer
    from: alpha
    require: {ActionDate: +10bd}
    items:
      - {as: first, with: {AccountNumber: bakery}}
      - {as: refused, with: {AccountNumber: clinic}}
      - {as: last, with: {AccountNumber: cafe}}
  - {expect: Validation Acknowledgement, to: alpha, about: first, with: {Result: pass}}
  - {expect: Validation Acknowledgement, to: alpha, about: refused, rule: transfer-after-transfer}
  - {expect: Validation Acknowledgement, to: alpha, about: last, with: {Result: pass}}
  - advance: first.action_date
  - {expect: Change Complete, to: alpha, about: first}
  - {send: Transaction Acknowledgement, from: alpha, about: first}
  - {expect: Change Complete, to: alpha, about: last}
  - {send: Transaction Acknowledgement, from: alpha, about: last}
  - check: {consumer: bakery, supplier: alpha}
  - check: {consumer: clinic, supplier: mssl}
  - check: {consumer: cafe, supplier: alpha}
