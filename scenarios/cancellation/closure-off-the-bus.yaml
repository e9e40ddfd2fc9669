# Section 3.6, Table 3.4. It has no row for a billing option change, which follows reading unlisted-termination.
title: Who is told when the consumer or the MSSL ends a participant's closure or disconnection
tags: [cancellation]
market: standard
ignore: [Change Pending]
steps:
  - {send: $message, from: $sender, as: request, with: {AccountNumber: $consumer, ActionDate: "+10bd 09:00"}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {act: terminate, by: $by, transaction: request}
  - {expect: Transaction Terminated Notification, to: $told, about: request, if: $told}
  - {send: Termination Transaction Acknowledgement, from: $told, about: request, if: $told}
  - check: {transaction: request, outcome: terminated}
examples:
  - {name: an NMPR's closure by the consumer, message: Account Closure, consumer: laundry, sender: beta, by: consumer, told: beta}
  - {name: an NMPR's closure by the MSSL, message: Account Closure, consumer: laundry, sender: beta, by: MSSL, told: beta}
  - {name: an MPR's closure by the consumer, message: Account Closure, consumer: bakery, sender: alpha, by: consumer, told: alpha}
  - {name: an MPR's closure by the MSSL, message: Account Closure, consumer: bakery, sender: alpha, by: MSSL, told: alpha}
  - {name: the EMC's closure by the MSSL, message: Account Closure, consumer: plant, sender: emc, by: MSSL, told: emc}
  - {name: the DMP's closure by the MSSL, message: Account Closure, consumer: plant, sender: plant, by: MSSL, told: emc}
  - {name: an NMPR's disconnection by the consumer, message: Temporary Disconnection Voluntary, consumer: laundry, sender: beta, by: consumer, told: beta}
  - {name: an NMPR's disconnection by the MSSL, message: Temporary Disconnection Voluntary, consumer: laundry, sender: beta, by: MSSL, told: beta}
  - {name: an MPR's disconnection by the consumer, message: Temporary Disconnection Voluntary, consumer: bakery, sender: alpha, by: consumer, told: alpha}
  - {name: an MPR's disconnection by the MSSL, message: Temporary Disconnection Voluntary, consumer: bakery, sender: alpha, by: MSSL, told: alpha}
  - {name: the EMC's disconnection by the MSSL, message: Temporary Disconnection Voluntary, consumer: plant, sender: emc, by: MSSL, told: emc}
  - {name: the DMP's disconnection by the MSSL, message: Temporary Disconnection Voluntary, consumer: plant, sender: plant, by: MSSL, told: emc}
  - {name: a billing option change by the MSSL, message: Billing Option Change, consumer: bakery, sender: alpha, by: MSSL, told: alpha}
