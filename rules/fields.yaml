# What each element may hold. `length` is the most characters. An element must hold something unless it
# is `optional`; the element itself is always there. Forms: time is yyyymmddhhmmss, day is yyyymmdd.

- {id: TransactionId, section: "4.1", length: 17,
  text: "Names the transaction. A new request's is the sender's id, a colon and six capitals or digits, never used
    before. Any other message repeats the id of what it is about."}
- {id: HeaderTransactionId, section: "4.10.1", length: 17,
  text: "The id of the batch itself, in the same form as a new request's."}
- {id: RecordCount, section: "4.10.1", length: 3, form: digits,
  text: How many transfers the batch holds.}
- {id: AccountNumber, section: "4.3.1", length: 10,
  text: The consumer's account number with the MSSL.}
- {id: EBSAccountNumber, section: "4.3.2", length: 10,
  text: The account number that the consumer has on the regulated tariff.}
- {id: ConsumerName, section: "4.3.1", length: 100,
  text: The name on the consumer's account.}
- {id: Postcode, section: "4.3.1", length: 6,
  text: "The postcode, with any leading zero. In a request it must be that of the consumer's premises."}
- {id: NewSupplierId, section: "4.3.1", length: 10,
  text: The participant that is to have the consumer from the action date.}
- {id: ActionDate, section: "4.3.1", form: time,
  text: "When the change is to take effect, in Singapore time. A transfer takes effect at 00:00:01, whatever time is
    sent."}
- {id: BillingOption, section: "4.3.1", values: [RCB, SB],
  text: "RCB if the retailer bills for everything, and SB if the bill is split with the MSSL."}
- {id: UserId, section: "4.3.1", length: 100,
  text: Any name for the person or program that sent the message.}
- {id: SendingPartyType, section: "4.3.5", values: [SE, CE],
  text: "SE from a retailer, an aggregator or the EMC, and CE from a DMP."}
- {id: SelfReadOption, section: "4.3.1", values: [X], optional: true,
  text: X if the consumer will read its own SRLP meter.}
- {id: MeterOption, section: "4.3.2", values: [AMI, SRLP],
  text: The kind of meter that the consumer is to have.}
- {id: DeliveryMethod, section: "4.7.1", values: [E],
  text: E stands for electronic.}
- {id: IntendedRecipient, section: "4.7.1", length: 10,
  text: "The id of the participant that is to get the history, which is the sender's own."}
- {id: PeriodFrom, section: "4.7.1", form: day,
  text: The first day of the history.}
- {id: PeriodTo, section: "4.7.1", form: day,
  text: The last day of the history.}
- {id: RequestType, section: "9.4.1", values: [REG, DTF, LTF],
  text: "REG enrols a consumer, DTF moves it to another aggregator, and LTF moves it to another load facility of the
    same one."}
- {id: NewDRAId, section: "9.4.1", length: 10,
  text: The aggregator that is to have the consumer from the action date.}
- {id: LoadFacility, section: "9.4.1", length: 30,
  text: The name of the load facility that the consumer is to join.}

- id: ActionType
  section: "4.3.4, 9.4.4"
  values: [Consumer Transfer, Account Closure, Voluntary Temporary Disconnection,
    Involuntary Temporary Disconnection, DR Registration Transfer, DR De-Registration]
  text: The kind of change that is pending.
- {id: Result, section: "4.3.6", values: [pass, fail, Pass, Fail], reading: result-word,
  text: Whether the message was accepted.}
- id: ErrorCode
  section: "4.3.6"
  values: [ILL-FORMED MESSAGE, FAILED MANDATORY VALIDATION, UNRECOGNISED VALUE, FAILED BUSINESS VALIDATION,
    FAILED MULTIPLE TRANSACTION VALIDATION]
  text: The stage of validation that failed.
- {id: ErrorAttribute, section: "4.3.6", optional: true,
  text: The name of the element at fault.}
- {id: ErrorAttr, section: "4.3.6", optional: true,
  text: The name of the element at fault.}
- {id: ErrorValue, section: "4.3.6", optional: true,
  text: What that element held.}

- {id: ContentFormat, section: "4.12.1", values: [XML, CSV],
  text: "The format of the file in Data, once it is unpacked."}
- {id: Compressed, section: "4.12.1", values: [Y, N],
  text: "Y if Data is a ZIP archive in base64, and N if it is the file itself."}
- {id: Data, section: "4.12.1", form: any,
  text: The file.}
- {id: UnitNumber, section: "4.12.2", length: 50, optional: true,
  text: The floor and unit of the address.}
- {id: StreetNumber, section: "4.12.2", length: 10, optional: true,
  text: The block or house number of the address.}
- {id: StreetName, section: "4.12.2", length: 60, optional: true,
  text: The street of the address.}
- {id: NextInvoiceDate, section: "4.12.2", form: time,
  text: When the consumer's next invoice is due to be sent.}

- {id: MeterId, section: "4.8.3", length: 50,
  text: The meter's serial number.}
- {id: ReadingDate, section: "4.8.3", form: time,
  text: When the meter was read.}
- {id: RegisterId, section: "4.8.3", length: 2,
  text: Which of the meter's dials was read.}
- {id: MeterReading, section: "4.8.3", length: 11, optional: true,
  text: The running total on the dial. It is empty if the read failed.}
- {id: Unitofmeasure, section: "4.8.3", length: 5,
  text: The unit of the total.}
- {id: ReadingRemarks, section: "4.8.3", values: [Success, Failure],
  text: Whether the meter could be read.}
- {id: ReasonofFailure, section: "4.8.3", length: 100, optional: true,
  text: Why the meter could not be read.}
