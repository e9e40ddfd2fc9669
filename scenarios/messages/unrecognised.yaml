# Sections 4 and 9.4: the set, form and length of each field.
title: A value outside its set, form or length is unrecognised
tags: [messages]
market: standard
steps:
  - {send: $message, from: $sender, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, error: UNRECOGNISED VALUE, rule: [$rule], with: {ErrorAttribute: $field, ErrorValue: $value}}
examples:
  - {name: a billing option, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, BillingOption: CB}, rule: field-value, field: BillingOption, value: CB}
  - {name: a billing option in small letters, message: Billing Option Change, sender: alpha, fields: {AccountNumber: bakery, BillingOption: sb}, rule: field-value, field: BillingOption, value: sb}
  - {name: self read, message: Consumer Transfer, sender: beta, fields: {AccountNumber: flat, SelfReadOption: "Y"}, rule: field-value, field: SelfReadOption, value: "Y"}
  - {name: a meter option, message: Meter Option Change, sender: alpha, fields: {AccountNumber: flat, MeterOption: AMR}, rule: field-value, field: MeterOption, value: AMR}
  - {name: a delivery method, message: Consumer History, sender: alpha, fields: {AccountNumber: bakery, DeliveryMethod: P}, rule: field-value, field: DeliveryMethod, value: P}
  - {name: a request type, message: Demand Response Registration Transfer, sender: flex, fields: {AccountNumber: bakery, RequestType: NEW}, rule: field-value, field: RequestType, value: NEW}
  - {name: a party type, message: Account Closure, sender: alpha, fields: {AccountNumber: bakery, SendingPartyType: SM}, rule: field-value, field: SendingPartyType, value: SM}
  - {name: CE on a transfer, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, SendingPartyType: CE}, rule: field-value, field: SendingPartyType, value: CE}
  - {name: CE on a transfer from EBS, message: Non Market to Market Consumer Transfer, sender: beta, fields: {EBSAccountNumber: cottage, SendingPartyType: CE}, rule: field-value, field: SendingPartyType}
  - {name: CE on a billing option change, message: Billing Option Change, sender: alpha, fields: {AccountNumber: bakery, SendingPartyType: CE}, rule: field-value, field: SendingPartyType}
  - {name: CE on a meter option change, message: Meter Option Change, sender: alpha, fields: {AccountNumber: flat, SendingPartyType: CE}, rule: field-value, field: SendingPartyType}
  - {name: CE on a special read, message: Special Read, sender: alpha, fields: {AccountNumber: flat, SendingPartyType: CE}, rule: field-value, field: SendingPartyType}
  - {name: CE on a de-registration, message: Demand Response De-Registration, sender: flex, fields: {AccountNumber: mill, SendingPartyType: CE}, rule: field-value, field: SendingPartyType}
  - {name: a date with dashes, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, ActionDate: {raw: "2025-03-17"}}, rule: field-form, field: ActionDate}
  - {name: a date with no time, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, ActionDate: "20250317"}, rule: field-form, field: ActionDate}
  - {name: 30 February, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, ActionDate: "20250230000000"}, rule: field-form, field: ActionDate}
  - {name: the 24th hour, message: Account Closure, sender: alpha, fields: {AccountNumber: bakery, ActionDate: "20250317240000"}, rule: field-form, field: ActionDate}
  - {name: a period from no date, message: Consumer History, sender: alpha, fields: {AccountNumber: bakery, PeriodFrom: "20251301"}, rule: field-form, field: PeriodFrom}
  - {name: a period to a time, message: Consumer History, sender: alpha, fields: {AccountNumber: bakery, PeriodTo: "20250301000000"}, rule: field-form, field: PeriodTo}
  - {name: a long postcode, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, Postcode: "2388011"}, rule: field-length, field: Postcode, value: "2388011"}
  - {name: a long account number, message: Account Closure, sender: alpha, fields: {AccountNumber: "93010000020"}, rule: field-length, field: AccountNumber}
  - {name: an id with no colon, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, TransactionId: "9300000002-000001"}, rule: transaction-id-form, field: TransactionId}
  - {name: an id that is not padded, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, TransactionId: "9300000002:1"}, rule: transaction-id-form, field: TransactionId}
  - {name: an id in small letters, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, TransactionId: "9300000002:00000a"}, rule: transaction-id-form, field: TransactionId}
  - {name: another's id, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, TransactionId: "9300000001:000001"}, rule: transaction-id-form, field: TransactionId}
  - {name: the serial 000000, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, TransactionId: "9300000002:000000"}, rule: transaction-id-form, field: TransactionId}
