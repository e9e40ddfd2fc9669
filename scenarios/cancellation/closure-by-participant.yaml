# Section 3.6, Table 3.4. It has no row for a supplier that cancels its own, and nobody else knows of that.
title: Who is told when a participant cancels a closure or a disconnection
tags: [cancellation]
market: standard
ignore: [Change Pending]
steps:
  - {send: $message, from: $sender, as: request, with: {AccountNumber: $consumer, ActionDate: "+10bd 09:00"}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {send: Termination Notification, from: $by, about: request}
  - {expect: Validation Acknowledgement, to: $by, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: $told, about: request, if: $told}
  - {send: Termination Transaction Acknowledgement, from: $told, about: request, if: $told}
  - check: {transaction: request, outcome: terminated}
examples:
  - {name: the EMC's closure by the DMP, message: Account Closure, consumer: plant, sender: emc, by: plant, told: emc}
  - {name: the DMP's closure by the DMP, message: Account Closure, consumer: plant, sender: plant, by: plant, told: emc}
  - {name: the EMC's closure by the EMC, message: Account Closure, consumer: plant, sender: emc, by: emc}
  - {name: a retailer's closure by the retailer, message: Account Closure, consumer: bakery, sender: alpha, by: alpha}
  - {name: the EMC's disconnection by the DMP, message: Temporary Disconnection Voluntary, consumer: plant, sender: emc, by: plant, told: emc}
  - {name: the DMP's disconnection by the DMP, message: Temporary Disconnection Voluntary, consumer: plant, sender: plant, by: plant, told: emc}
  - {name: the EMC's disconnection by the EMC, message: Temporary Disconnection Voluntary, consumer: plant, sender: emc, by: emc}
  - {name: a retailer's disconnection by the retailer, message: Temporary Disconnection Voluntary, consumer: bakery, sender: alpha, by: alpha}
