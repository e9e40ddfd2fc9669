# What each element may hold. `length` is the most characters. An element must hold something unless it
# is `optional`; the element itself is always there. Forms: time is yyyymmddhhmmss, day is yyyymmdd.

- {id: TransactionId, section: "4.1", length: 17}
- {id: HeaderTransactionId, section: "4.10.1", length: 17}
- {id: RecordCount, section: "4.10.1", length: 3, form: digits}
- {id: AccountNumber, section: "4.3.1", length: 10}
- {id: EBSAccountNumber, section: "4.3.2", length: 10}
- {id: ConsumerName, section: "4.3.1", length: 100}
- {id: Postcode, section: "4.3.1", length: 6}
- {id: NewSupplierId, section: "4.3.1", length: 10}
- {id: ActionDate, section: "4.3.1", form: time}
- {id: BillingOption, section: "4.3.1", values: [RCB, SB]}
- {id: UserId, section: "4.3.1", length: 100}
- {id: SendingPartyType, section: "4.3.5", values: [SE, CE]}
- {id: SelfReadOption, section: "4.3.1", values: [X], optional: true}
- {id: MeterOption, section: "4.3.2", values: [AMI, SRLP]}
- {id: DeliveryMethod, section: "4.7.1", values: [E]}
- {id: IntendedRecipient, section: "4.7.1", length: 10}
- {id: PeriodFrom, section: "4.7.1", form: day}
- {id: PeriodTo, section: "4.7.1", form: day}
- {id: RequestType, section: "9.4.1", values: [REG, DTF, LTF]}
- {id: NewDRAId, section: "9.4.1", length: 10}
- {id: LoadFacility, section: "9.4.1", length: 30}

- id: ActionType
  section: "4.3.4, 9.4.4"
  values: [Consumer Transfer, Account Closure, Voluntary Temporary Disconnection,
    Involuntary Temporary Disconnection, DR Registration Transfer, DR De-Registration]
- {id: Result, section: "4.3.6", values: [pass, fail]}
- id: ErrorCode
  section: "4.3.6"
  values: [ILL-FORMED MESSAGE, FAILED MANDATORY VALIDATION, UNRECOGNISED VALUE, FAILED BUSINESS VALIDATION,
    FAILED MULTIPLE TRANSACTION VALIDATION]
- {id: ErrorAttribute, section: "4.3.6", optional: true}
- {id: ErrorAttr, section: "4.3.6", optional: true}
- {id: ErrorValue, section: "4.3.6", optional: true}

- {id: ContentFormat, section: "4.12.1", values: [XML, CSV]}
- {id: Compressed, section: "4.12.1", values: [Y, N]}
- {id: Data, section: "4.12.1", form: any}
- {id: UnitNumber, section: "4.12.2", length: 50, optional: true}
- {id: StreetNumber, section: "4.12.2", length: 10, optional: true}
- {id: StreetName, section: "4.12.2", length: 60, optional: true}
- {id: NextInvoiceDate, section: "4.12.2", form: time}

- {id: MeterId, section: "4.8.3", length: 50}
- {id: ReadingDate, section: "4.8.3", form: time}
- {id: RegisterId, section: "4.8.3", length: 2}
- {id: MeterReading, section: "4.8.3", length: 11, optional: true}
- {id: Unitofmeasure, section: "4.8.3", length: 5}
- {id: ReadingRemarks, section: "4.8.3", values: [Success, Failure]}
- {id: ReasonofFailure, section: "4.8.3", length: 100, optional: true}
