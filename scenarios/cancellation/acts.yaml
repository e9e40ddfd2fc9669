# Section 3.6, Table 3.4. The current supplier had a Change Pending, so the starred rows tell it.
# One row for an NMPR's disconnection is printed with an MPR, which reading unlisted-termination corrects.
title: Who is told when something that began off the bus is ended
tags: [cancellation]
market: standard
ignore: [Change Pending]
steps:
  - {act: $act, by: $started_by, account: $consumer, to: $to, date: "+10bd 09:00", as: request}
  - {act: terminate, by: $by, transaction: request}
  - {expect: Transaction Terminated Notification, to: $told, about: request, if: $told}
  - {send: Termination Transaction Acknowledgement, from: $told, about: request, if: $told}
  - check: {transaction: request, outcome: terminated}
examples:
  - {name: the consumer's transfer to the MSSL from NMPR by the consumer, act: transfer, started_by: consumer, consumer: laundry, to: mssl, by: consumer, told: beta}
  - {name: the consumer's transfer to the MSSL from NMPR by the MSSL, act: transfer, started_by: consumer, consumer: laundry, to: mssl, by: MSSL, told: beta}
  - {name: the consumer's transfer to the MSSL from MPR by the consumer, act: transfer, started_by: consumer, consumer: bakery, to: mssl, by: consumer, told: alpha}
  - {name: the consumer's transfer to the MSSL from MPR by the MSSL, act: transfer, started_by: consumer, consumer: bakery, to: mssl, by: MSSL, told: alpha}
  - {name: the consumer's transfer to the MSSL from DMP by the consumer, act: transfer, started_by: consumer, consumer: plant, to: mssl, by: consumer, told: emc}
  - {name: the consumer's transfer to the MSSL from DMP by the MSSL, act: transfer, started_by: consumer, consumer: plant, to: mssl, by: MSSL, told: emc}
  - {name: the MSSL's closure from NMPR by the MSSL, act: close-account, started_by: MSSL, consumer: laundry, by: MSSL, told: beta}
  - {name: the MSSL's closure from MPR by the MSSL, act: close-account, started_by: MSSL, consumer: bakery, by: MSSL, told: alpha}
  - {name: the MSSL's closure from DMP by the MSSL, act: close-account, started_by: MSSL, consumer: plant, by: MSSL, told: emc}
  - {name: the MSSL's involuntary disconnection from NMPR by the MSSL, act: disconnect-involuntary, started_by: MSSL, consumer: laundry, by: MSSL, told: beta}
  - {name: the MSSL's involuntary disconnection from MPR by the MSSL, act: disconnect-involuntary, started_by: MSSL, consumer: bakery, by: MSSL, told: alpha}
  - {name: the MSSL's involuntary disconnection from DMP by the MSSL, act: disconnect-involuntary, started_by: MSSL, consumer: plant, by: MSSL, told: emc}
  - {name: the consumer's closure from NMPR by the consumer, act: close-account, started_by: consumer, consumer: laundry, by: consumer, told: beta}
  - {name: the consumer's closure from NMPR by the MSSL, act: close-account, started_by: consumer, consumer: laundry, by: MSSL, told: beta}
  - {name: the consumer's closure from MPR by the consumer, act: close-account, started_by: consumer, consumer: bakery, by: consumer, told: alpha}
  - {name: the consumer's closure from MPR by the MSSL, act: close-account, started_by: consumer, consumer: bakery, by: MSSL, told: alpha}
  - {name: the consumer's closure from DMP by the consumer, act: close-account, started_by: consumer, consumer: plant, by: consumer, told: emc}
  - {name: the consumer's closure from DMP by the MSSL, act: close-account, started_by: consumer, consumer: plant, by: MSSL, told: emc}
  - {name: the consumer's disconnection from NMPR by the consumer, act: disconnect, started_by: consumer, consumer: laundry, by: consumer, told: beta}
  - {name: the consumer's disconnection from NMPR by the MSSL, act: disconnect, started_by: consumer, consumer: laundry, by: MSSL, told: beta}
  - {name: the consumer's disconnection from MPR by the consumer, act: disconnect, started_by: consumer, consumer: bakery, by: consumer, told: alpha}
  - {name: the consumer's disconnection from MPR by the MSSL, act: disconnect, started_by: consumer, consumer: bakery, by: MSSL, told: alpha}
  - {name: the consumer's disconnection from DMP by the consumer, act: disconnect, started_by: consumer, consumer: plant, by: consumer, told: emc}
  - {name: the consumer's disconnection from DMP by the MSSL, act: disconnect, started_by: consumer, consumer: plant, by: MSSL, told: emc}
  - {name: the MSSL's disconnection from MPR by the MSSL, act: disconnect, started_by: MSSL, consumer: bakery, by: MSSL, told: alpha}
