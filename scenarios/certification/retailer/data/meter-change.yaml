# Finds a system that takes only the files of the option now in force, or takes the final bill for a loss.
title: Receive usage from both sides of a meter option change
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge usage data
section: "3.7.2"
scope: [homes, srlp]
steps:
  - {send: Meter Option Change, from: alpha, as: change, with: {AccountNumber: flat, MeterOption: AMI}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: change.action_date
  - {expect: Change Complete, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: change}
  - advance: +2bd 10:00
  - {act: send-srlp-usage, to: alpha, accounts: flat, day: change.action_date-2d, until: -1d, as: before}
  - {act: send-usage, to: alpha, accounts: flat, day: change.action_date-2d, until: -1d, as: after}
  - {expect: SRLP Usage Data, to: alpha, about: before}
  - {send: Transaction Acknowledgement, from: alpha, about: before}
  - {expect: Usage Data, to: alpha, about: after}
  - {send: Transaction Acknowledgement, from: alpha, about: after}
  - check: {consumer: flat, supplier: alpha, meter: AMI}
