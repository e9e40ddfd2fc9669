# Sections 3.3 and 9.3.1 step 7. The MSSL and EBS are not on the bus.
title: Some changes bring no final bill
tags: [data, invoice]
ignore: [Change Complete]
steps:
  - {send: $type, from: $sender, as: change, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - advance: change.action_date
  - check: {transaction: change, outcome: completed}
  - {expect: Invoice Data, absent: true}
examples:
  - {name: transfer from the MSSL, type: Consumer Transfer, sender: beta, fields: {AccountNumber: clinic, ActionDate: +40d}}
  - {name: transfer from EBS, type: Non Market to Market Consumer Transfer, sender: beta, fields: {EBSAccountNumber: florist, ActionDate: +40d, SelfReadOption: X}}
  - {name: disconnection, type: Temporary Disconnection Voluntary, sender: alpha, fields: {AccountNumber: bakery, ActionDate: +20bd}}
  - {name: DR registration, type: Demand Response Registration Transfer, sender: flex, fields: {AccountNumber: bakery, ActionDate: +20bd}}
  - {name: load transfer, type: Demand Response Registration Transfer, sender: flex, fields: {AccountNumber: mill, ActionDate: +20bd}}
