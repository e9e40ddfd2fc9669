# Sections 3.1 step 5, 3.2 step 6, 3.4 step 3, 3.9 step 3, 9.3.1 step 7 and 9.3.3 step 3.
title: The party that had the consumer gets a final bill when a change takes effect
tags: [data, invoice]
ignore: [Change Pending, Change Complete]
steps:
  - {send: $type, from: $sender, as: change, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {send: Transaction Acknowledgement, from: $warned, about: change, if: $warned}
  - advance: change.action_date-1s
  - {expect: Invoice Data, absent: true}
  - advance: change.action_date
  - {expect: Invoice Data, to: $billed, as: bill, with: {ContentFormat: XML}, contains: [$root, <FinalBill>Y<]}
  - {expect: Invoice Data, absent: true}
  - check: {transaction: bill, kind: data-file, awaited: [$billed]}
  - {send: Transaction Acknowledgement, from: $billed, about: bill}
  - check: {transaction: bill, state: completed}
examples:
  - {name: transfer, type: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, ActionDate: +10bd},
     warned: alpha, billed: alpha, root: <RetailerInvoiceContent>}
  - {name: transfer of a DMP, type: Consumer Transfer, sender: beta, fields: {AccountNumber: plant, ActionDate: +10bd},
     warned: emc, billed: plant, root: <CustomerInvoiceContent>}
  - {name: closure, type: Account Closure, sender: beta, fields: {AccountNumber: laundry, ActionDate: +10bd 09:00},
     billed: beta, root: <RetailerInvoiceContent>}
  - {name: billing option, type: Billing Option Change, sender: alpha, fields: {AccountNumber: bakery, ActionDate: +10bd},
     billed: alpha, root: <RetailerInvoiceContent>}
  - {name: meter option, type: Meter Option Change, sender: alpha, fields: {AccountNumber: flat},
     billed: alpha, root: <RetailerInvoiceContent>}
  - {name: DR transfer, type: Demand Response Registration Transfer, sender: peak,
     fields: {AccountNumber: mill, ActionDate: +20bd}, warned: flex, billed: flex, root: DRS Billing and Collection}
  - {name: de-registration, type: Demand Response De-Registration, sender: flex,
     fields: {AccountNumber: mill, ActionDate: +20bd 09:00}, billed: flex, root: DRS Billing and Collection}
  - {name: de-registration of a direct aggregator, type: Demand Response De-Registration, sender: emc,
     fields: {AccountNumber: refinery, ActionDate: +20bd 09:00}, billed: refinery, root: <CustomerInvoiceContent>}
