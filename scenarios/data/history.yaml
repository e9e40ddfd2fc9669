# Section 3.5, steps 3 and 4.
title: History goes to its intended recipient, who acknowledges it
tags: [data, history]
steps:
  - {send: Consumer History, from: $sender, as: request,
     with: {AccountNumber: $consumer, IntendedRecipient: $recipient, PeriodFrom: -3d, PeriodTo: -2d}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {expect: History Data, to: $recipient, about: request, contains: ["Account Number: $account", ",48,"]}
  - check: {transaction: request, state: awaiting-final-acknowledgement, awaited: [$recipient]}
  - {send: Transaction Acknowledgement, from: $recipient, about: request}
  - check: {transaction: request, state: completed}
examples:
  - {name: a retailer, sender: alpha, consumer: bakery, account: "9301000002", recipient: alpha}
  - {name: an SRLP business, sender: alpha, consumer: kiosk, account: "9301000004", recipient: alpha}
  - {name: the EMC, sender: emc, consumer: plant, account: "9301000007", recipient: emc}
  - {name: a DMP for a retailer, sender: plant, consumer: plant, account: "9301000007", recipient: beta}
