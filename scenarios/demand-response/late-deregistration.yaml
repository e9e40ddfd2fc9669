# Section 9.3.1 step 5 gives the losing aggregator three business days to object. Section 9.3.3 step 6 gives a
# de-registration the conflict rules of a closure. Reading late-deregistration settles which prevails.
title: An aggregator de-registers a consumer that it is about to lose
tags: [demand-response]
market: standard
readings: {late-deregistration: $reading}
ignore: [Change Complete, Transaction Terminated Notification]
steps:
  - include: _transfer-pending.yaml
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - advance: $when
  - {send: Demand Response De-Registration, from: flex, with: {AccountNumber: mill, ActionDate: "move.action_date-2d 00:00"}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: $result}}
  - advance: move.action_date
  - check: {transaction: move, outcome: $outcome}
  - check: {consumer: mill, dra: $dra}
examples:
  - {name: while it may object, reading: keep, when: "+3bd 23:59", result: pass, outcome: terminated, dra: none}
  - {name: afterwards, reading: keep, when: "+3bd+1d 00:01", result: pass, outcome: completed, dra: peak}
  - {name: afterwards and ending the transfer, reading: terminate, when: "+3bd+1d 00:01", result: pass, outcome: terminated, dra: none}
  - {name: afterwards and rejected, reading: reject, when: "+3bd+1d 00:01", result: fail, outcome: completed, dra: peak}
