# Finds a system that takes a Change Pending for a loss only if the new supplier is a retailer or the MSSL.
title: A consumer arranges its own return to the regulated tariff
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "7.1.1"
scope: [regulated-tariff, srlp]
steps:
  - {act: transfer, by: consumer, as: loss, account: kiosk, to: ebs, date: +10bd}
  - {expect: Change Pending, to: alpha, with: {ActionType: Consumer Transfer}}
  - {send: Transaction Acknowledgement, from: alpha, about: loss}
  - advance: loss.action_date
  - check: {consumer: kiosk, supplier: ebs}
