# No message tells a DMP of these requests. The prompt gives it the id, as their sender would.
title: Cancel a request that another party made for its account
roles: [plant]
obligation: Cancel a request that it did not send
section: "3.6"
ignore: [Change Pending]
steps:
  - {send: $type, from: $sender, as: request, with: {AccountNumber: plant, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {send: Termination Notification, from: plant, about: request}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: emc}
  - {expect: Transaction Terminated Notification, to: alpha, if: $by_retailer}
  - check: {transaction: request, outcome: terminated}
examples:
  - {name: a retailer's transfer, type: Consumer Transfer, sender: alpha, by_retailer: true}
  - {name: the EMC's closure, type: Account Closure, sender: emc}
  - {name: the EMC's disconnection, type: Temporary Disconnection Voluntary, sender: emc}
