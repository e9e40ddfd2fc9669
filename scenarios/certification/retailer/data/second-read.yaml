# Finds a system that keeps an account's first meter reading, or lets a copy of it replace the second.
title: A meter is read twice, and the first reading is delivered again
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a special read, and acknowledge the reading
section: "3.8"
scope: [homes, srlp]
steps:
  - {send: Special Read, from: alpha, as: first, with: {AccountNumber: flat}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: first.action_date
  - {expect: Reading Data, to: alpha, about: first}
  - {send: Transaction Acknowledgement, from: alpha, about: first}
  - {include: _special-read.yaml, with: {remarks: Success}}
  - {repeat: Reading Data, to: alpha, about: first}
  - check: {consumer: flat, supplier: alpha}
