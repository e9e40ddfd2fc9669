# Finds a system that books history as more usage.
title: Ask for the history of days whose usage it has
roles: {alpha: [MPR, NMPR]}
obligation: Ask for consumer history, and acknowledge it
section: "3.5"
scope: [businesses]
steps:
  - {act: send-usage, to: alpha, accounts: gym, day: -3d, until: -1d, as: usage}
  - {expect: Usage Data, to: alpha, about: usage}
  - {send: Transaction Acknowledgement, from: alpha, about: usage}
  - {send: Consumer History, from: alpha, with: {AccountNumber: gym}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: History Data, to: alpha, as: history}
  - {send: Transaction Acknowledgement, from: alpha, about: history}
  - check: {consumer: gym, supplier: alpha}
