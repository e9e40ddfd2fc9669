# Finds a system that overlooks a move to the regulated tariff, or keeps the options of a consumer's earlier period.
title: A consumer leaves of its own accord, and is won back with split billing
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a transfer, and acknowledge its completion
section: "3.1"
scope: $scope
ignore: [Change Complete]   # reading complete-for-non-market
steps:
  - {act: transfer, by: consumer, as: loss, account: gym, to: $to, date: +10bd}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: loss}
  - advance: loss.action_date+2bd 10:00
  - check: {consumer: gym, supplier: $to}
  - {send: $type, from: alpha, as: gain, with: $fields, require: {BillingOption: SB, ActionDate: +40d}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: gain.action_date+1d
  - check: {consumer: gym, supplier: alpha, billing: SB}
examples:
  - {name: from the MSSL, to: mssl, type: Consumer Transfer, fields: {AccountNumber: gym}, scope: [businesses]}
  - name: from the regulated tariff
    to: ebs
    type: Non Market to Market Consumer Transfer
    fields: {EBSAccountNumber: gym, MeterOption: AMI}
    scope: [businesses, regulated-tariff]
