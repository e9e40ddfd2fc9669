# Every message of the Market Participant User Manual. The id is its X-JMS-TYPE.
# `elements` are the root's children in order; * means any number. fields.yaml says what each element
# may hold, unless the message defines it under its own `fields`. $name is the value of a switch in readings.yaml.
# `limit_megabytes` (2 unless given) and `limit_tags` are the simulator's own bounds on a body.

# What participants send

- id: Consumer Transfer
  section: "4.3.1"
  sent_by: participant
  meaning: Asks to move a contestable consumer to another supplier.
  root: ConsumerTransfer
  elements: &transfer [TransactionId, AccountNumber, ConsumerName, Postcode, NewSupplierId, ActionDate,
    BillingOption, UserId, SendingPartyType, SelfReadOption]
  fields: &supplier-only {SendingPartyType: {values: [SE]}}

- id: Non Market to Market Consumer Transfer
  section: "4.3.2"
  sent_by: participant
  meaning: Asks to take a consumer off the regulated tariff.
  root: NcctoCCConsumerTransfer
  elements: [TransactionId, EBSAccountNumber, ConsumerName, Postcode, NewSupplierId, ActionDate,
    BillingOption, UserId, SendingPartyType, MeterOption, SelfReadOption]
  fields: *supplier-only

- id: Mass Consumer Transfer
  section: "4.10.1"
  sent_by: participant
  meaning: Asks for the transfer of several accounts of one business partner.
  root: MassConsumerTransfer
  elements: [Header, Data]
  fields:
    <<: *supplier-only
    Header: {elements: [HeaderTransactionId, RecordCount]}
    Data: {elements: [ConsumerTransfer*]}
    ConsumerTransfer: {elements: *transfer}

- id: Account Closure
  section: "4.4.1"
  sent_by: participant
  meaning: Asks to close a consumer's account.
  root: AccountClosure
  elements: &dated [TransactionId, AccountNumber, ConsumerName, Postcode, ActionDate, UserId, SendingPartyType]

- id: Temporary Disconnection Voluntary
  section: "4.5.1"
  sent_by: participant
  meaning: Asks to cut a business's supply for a while, at its own wish.
  root: TemporaryDisconnectionVoluntary
  elements: *dated

- id: Billing Option Change
  section: "4.6.1"
  sent_by: participant
  meaning: Asks to switch a business between one bill and split billing.
  root: BillingOptionChange
  elements: [TransactionId, AccountNumber, ActionDate, BillingOption, ConsumerName, UserId, SendingPartyType]
  fields: *supplier-only

- id: Consumer History
  section: "4.7.1"
  sent_by: participant
  meaning: Asks for a business's past usage.
  root: ConsumerHistory
  elements: [TransactionId, AccountNumber, ConsumerName, DeliveryMethod, IntendedRecipient, UserId,
    SendingPartyType, PeriodFrom, PeriodTo]

- id: Special Read
  section: "4.8.1"
  sent_by: participant
  meaning: Asks for an extra reading of a home's SRLP meter.
  root: SpecialRead
  elements: [TransactionId, AccountNumber, ConsumerName, UserId, SendingPartyType, Postcode]
  fields: *supplier-only

- id: Meter Option Change
  section: "4.9"
  sent_by: participant
  meaning: Asks to switch a home between AMI and SRLP metering.
  root: MeterOptionChange
  elements: [TransactionId, AccountNumber, ConsumerName, UserId, SendingPartyType, Postcode, MeterOption]
  fields: *supplier-only

- id: Demand Response Registration Transfer
  section: "9.4.1"
  sent_by: participant
  meaning: Asks to enrol a consumer in demand response, or to move it to another aggregator or facility.
  root: DRRegistrationTransfer
  elements: [TransactionId, AccountNumber, ConsumerName, Postcode, RequestType, NewDRAId, LoadFacility,
    ActionDate, UserId]

- id: Demand Response De-Registration
  section: "9.4.2"
  sent_by: participant
  meaning: Asks to take a consumer out of demand response.
  root: DRDRegistration
  elements: *dated
  fields: *supplier-only

- id: Raw Price Document
  section: "4.13.1"
  sent_by: participant
  meaning: Gives the MSSL a day's wholesale prices.
  root: FileData
  elements: [TransactionId, ContentFormat, Compressed, UserId, Data, SendingPartyType]
  fields: *supplier-only
  limit_megabytes: 32
  limit_tags: 500000

- id: Transaction Acknowledgement
  section: "4.3.5"
  sent_by: participant
  meaning: Confirms that a notice or a data file has arrived.
  root: TransactionAcknowledgement
  elements: [TransactionId, UserId, SendingPartyType]

- id: Termination Transaction Acknowledgement
  section: "4.11.3"
  sent_by: participant
  meaning: Confirms that the news of a termination has arrived.
  root: TerminationTransactionAcknowledgement
  elements: [TransactionId, UserId, SendingPartyType]

- id: New Action Date Notice
  section: "4.3.8"
  sent_by: participant
  meaning: Gives a request a new date.
  root: NewDate
  elements: [TransactionId, ActionDate, UserId, SendingPartyType]

- id: Termination Notification
  section: "4.4.8"
  sent_by: participant
  meaning: Asks to cancel a pending request.
  root: TerminationNotification
  elements: [TransactionId, AccountNumber, ConsumerName, UserId, SendingPartyType]

- id: Objection Notification
  section: "9.4.9"
  sent_by: participant
  meaning: The current aggregator objects to losing a consumer.
  root: ObjectionNotification
  elements: [TransactionId, SendingPartyType, UserId]
  fields: *supplier-only

# What the MSSL sends. `answered_by` is the acknowledgement that the recipient then owes.

- id: Validation Acknowledgement
  section: "4.3.6"
  sent_by: MSSL
  meaning: Says whether a message passed validation, and if not, what failed.
  root: ValidationAcknowledgement
  elements: [TransactionId, Result, ValidationErrors*]
  fields:
    TransactionId: {optional: true}
    ValidationErrors: {elements: [ErrorCode, $error-element, ErrorValue]}

- id: Change Pending
  section: "4.3.4"
  sent_by: MSSL
  meaning: Warns the current supplier or aggregator of a change that it did not ask for.
  root: ChangePending
  elements: [TransactionId, AccountNumber, NewSupplierId, ActionType, ActionDate]
  fields: {NewSupplierId: {optional: true}}
  answered_by: Transaction Acknowledgement

- id: New Date Required
  section: "4.3.7"
  sent_by: MSSL
  meaning: Says that the requested date can no longer be met, and asks for another.
  root: NewDataRequired
  elements: [TransactionId]
  answered_by: Transaction Acknowledgement

- id: Change Complete
  section: "4.3.3"
  sent_by: MSSL
  meaning: Says that the change has taken effect.
  root: ChangeComplete
  elements: [TransactionId]
  answered_by: Transaction Acknowledgement

- id: Transaction Terminated Notification
  section: "4.11.2"
  sent_by: MSSL
  meaning: Says that a pending request will not take effect.
  root: TransactionTerminatedNotification
  elements: [TransactionId, UserId]
  answered_by: Termination Transaction Acknowledgement

- &data-file
  id: Usage Data
  section: "4.12.1"
  sent_by: MSSL
  meaning: Half-hourly usage of AMI meters.
  root: DispatchData
  elements: [TransactionId, ContentFormat, Compressed, Data]
  answered_by: Transaction Acknowledgement
  data_file: true
  declaration: false
  limit_megabytes: 512

- {<<: *data-file, id: SRLP Usage Data, meaning: "Usage of SRLP meters, spread over half hours."}
- {<<: *data-file, id: Adjusted Usage Data, meaning: Corrected usage of AMI meters.}
- {<<: *data-file, id: Adjusted SRLP Usage Data, meaning: Corrected usage of SRLP meters.}
- {<<: *data-file, id: MDA Adjusted Usage Data, section: "9.4.13", meaning: "Corrected usage, for an aggregator."}
- {<<: *data-file, id: Vesting Contract Data, section: "3.7.4", reading: vesting, meaning: "Vesting contract data, for the EMC."}
- {<<: *data-file, id: Invoice Data, meaning: "An invoice, periodic or final."}

- <<: *data-file
  id: History Data
  section: "4.12.2"
  meaning: A consumer's past usage.
  root: HistoryData
  elements: [TransactionId, ContentFormat, Compressed, ConsumerName, PremisesAddress, CorrespondenceAddress,
    NextInvoiceDate, Data]
  fields:
    PremisesAddress: &address {elements: [UnitNumber, StreetNumber, StreetName, Postcode]}
    CorrespondenceAddress: *address

- id: Reading Data
  section: "4.8.3"
  sent_by: MSSL
  meaning: The result of a special read.
  root: ReadingData
  elements: [TransactionId, AccountNumber, MeterId, ReadingDate, RegisterId, MeterReading, Unitofmeasure,
    ReadingRemarks, ReasonofFailure]
  answered_by: Transaction Acknowledgement
  data_file: true
