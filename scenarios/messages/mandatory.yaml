# The first bullet of each list of tests in sections 3 and 9.3.
title: An empty field fails mandatory validation
tags: [messages]
market: standard
steps:
  - {send: $message, from: $sender, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED MANDATORY VALIDATION, rule: [mandatory], with: {ErrorAttribute: $field}}
examples:
  - {name: TransactionId of Consumer Transfer, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, TransactionId: ""}, field: TransactionId}
  - {name: AccountNumber of Consumer Transfer, message: Consumer Transfer, sender: beta, fields: {AccountNumber: ""}, field: AccountNumber}
  - {name: ConsumerName of Consumer Transfer, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, ConsumerName: ""}, field: ConsumerName}
  - {name: Postcode of Consumer Transfer, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, Postcode: ""}, field: Postcode}
  - {name: NewSupplierId of Consumer Transfer, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, NewSupplierId: ""}, field: NewSupplierId}
  - {name: ActionDate of Consumer Transfer, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, ActionDate: ""}, field: ActionDate}
  - {name: BillingOption of Consumer Transfer, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, BillingOption: ""}, field: BillingOption}
  - {name: UserId of Consumer Transfer, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, UserId: ""}, field: UserId}
  - {name: SendingPartyType of Consumer Transfer, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, SendingPartyType: ""}, field: SendingPartyType}
  - {name: EBSAccountNumber of Non Market to Market Consumer Transfer, message: Non Market to Market Consumer Transfer, sender: beta, fields: {EBSAccountNumber: ""}, field: EBSAccountNumber}
  - {name: MeterOption of Non Market to Market Consumer Transfer, message: Non Market to Market Consumer Transfer, sender: beta, fields: {EBSAccountNumber: cottage, MeterOption: ""}, field: MeterOption}
  - {name: ActionDate of Account Closure, message: Account Closure, sender: alpha, fields: {AccountNumber: bakery, ActionDate: ""}, field: ActionDate}
  - {name: Postcode of Temporary Disconnection Voluntary, message: Temporary Disconnection Voluntary, sender: alpha, fields: {AccountNumber: bakery, Postcode: ""}, field: Postcode}
  - {name: BillingOption of Billing Option Change, message: Billing Option Change, sender: alpha, fields: {AccountNumber: bakery, BillingOption: ""}, field: BillingOption}
  - {name: DeliveryMethod of Consumer History, message: Consumer History, sender: alpha, fields: {AccountNumber: bakery, DeliveryMethod: ""}, field: DeliveryMethod}
  - {name: IntendedRecipient of Consumer History, message: Consumer History, sender: alpha, fields: {AccountNumber: bakery, IntendedRecipient: ""}, field: IntendedRecipient}
  - {name: PeriodFrom of Consumer History, message: Consumer History, sender: alpha, fields: {AccountNumber: bakery, PeriodFrom: ""}, field: PeriodFrom}
  - {name: PeriodTo of Consumer History, message: Consumer History, sender: alpha, fields: {AccountNumber: bakery, PeriodTo: ""}, field: PeriodTo}
  - {name: Postcode of Special Read, message: Special Read, sender: alpha, fields: {AccountNumber: flat, Postcode: ""}, field: Postcode}
  - {name: MeterOption of Meter Option Change, message: Meter Option Change, sender: alpha, fields: {AccountNumber: flat, MeterOption: ""}, field: MeterOption}
  - {name: RequestType of Demand Response Registration Transfer, message: Demand Response Registration Transfer, sender: flex, fields: {AccountNumber: bakery, RequestType: ""}, field: RequestType}
  - {name: NewDRAId of Demand Response Registration Transfer, message: Demand Response Registration Transfer, sender: flex, fields: {AccountNumber: bakery, NewDRAId: ""}, field: NewDRAId}
  - {name: LoadFacility of Demand Response Registration Transfer, message: Demand Response Registration Transfer, sender: flex, fields: {AccountNumber: bakery, LoadFacility: ""}, field: LoadFacility}
  - {name: SendingPartyType of Demand Response De-Registration, message: Demand Response De-Registration, sender: flex, fields: {AccountNumber: mill, SendingPartyType: ""}, field: SendingPartyType}
  - {name: ConsumerName of Termination Notification, message: Termination Notification, sender: beta, fields: {TransactionId: "9300000002:000001", AccountNumber: bakery, ConsumerName: ""}, field: ConsumerName}
  - {name: ActionDate of New Action Date Notice, message: New Action Date Notice, sender: beta, fields: {TransactionId: "9300000002:000001", ActionDate: ""}, field: ActionDate}
  - {name: UserId of Objection Notification, message: Objection Notification, sender: flex, fields: {TransactionId: "9300000006:000001", UserId: ""}, field: UserId}
