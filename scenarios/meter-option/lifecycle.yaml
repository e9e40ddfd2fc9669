# Sections 3.9 and 7.1.11. The request has no date, so reading meter-change-time gives it one.
title: A home changes its meter option
tags: [meter-option]
market: standard
readings: {meter-change-time: $days}
steps:
  - {send: Meter Option Change, from: $sender, as: change, with: {AccountNumber: $consumer, MeterOption: $new}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - advance: "$day 00:00:00"
  - check: {consumer: $consumer, meter: $old}
  - advance: +0d 00:00:01
  - {expect: Change Complete, to: $sender, about: change}
  - {send: Transaction Acknowledgement, from: $sender, about: change}
  - check: {consumer: $consumer, meter: $new}
  - check: {transaction: change, outcome: completed}
examples:
  - {name: SRLP to AMI, sender: beta, consumer: terrace, old: SRLP, new: AMI, day: +1bd}
  - {name: AMI to SRLP, sender: alpha, consumer: condo, old: AMI, new: SRLP, day: +1bd}
  - {name: after five business days, days: 5, sender: alpha, consumer: flat, old: SRLP, new: AMI, day: +5bd}
