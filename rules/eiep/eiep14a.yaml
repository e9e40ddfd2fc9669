# EIEP14A, version 2.0: a retailer's plans and tariffs. Where the marked-up text has two wordings, this is
# the newer. Fields are in the order of the CSV, after the record type, and records are in the order in which
# they are written. `also` is the key that the protocol's JSON examples use in place of the table's.
name: EIEP14A
file_type: PRCSCHD
versions: [1, 2]
counts: {csv: lines, json: TARIFF}
records:
  - tag: HDR
    name: header
    clause: Header record
    needs: [Retailers]
    fields:
      - {key: FileType, name: File type, type: code, codes: [PRCSCHD], required: in-csv}
      - {key: Version, name: Version of EIEP, type: number, size: 3, decimals: 3, required: in-csv}
      - {key: Sender, name: Sender, size: 20, required: in-csv}
      - {key: SentOnBehalfOf, name: Sent on behalf of, size: 4, required: in-csv}
      - {key: Recipient, name: Recipient, size: 4}
      - {key: RunDateTime, name: Report run date and time, type: instant, size: 30, required: in-csv}
      # The table leaves this one's format as HH:MM:SS, while its rule and the examples have a date too.
      - {key: ExtractDateTime, name: Data extract date and time, type: instant-or-time, size: 30}
      - {key: Uniquifier, name: Unique file identifier, type: uuid, required: in-csv}
      - {key: RecordCount, name: Number of records, type: number, size: 8, required: in-csv}
      - {key: UtilType, name: Utility type, type: code, codes: [E, G], required: in-csv}
      - {key: FileStatus, name: File status, type: code, codes: [I, R, X], required: in-csv}

  - tag: RETAILER
    name: retailer
    clause: Retailer record
    parent: HDR
    list: Retailers
    needs: [CustomerGroups]
    fields:
      - {key: TraderId, name: Trader participant identifier, size: 4}
      - {key: RetailerId, name: Retailer participant identifier, size: 4}
      - {key: RetailerBrandName, name: Retailer name, size: 50, prose: true, required: always}

  - tag: ATTRIBUTE
    name: attribute
    clause: Attribute record
    parent: RETAILER
    list: Attributes
    fields:
      - {key: AttributeId, name: Attribute identifier, type: identifier, size: 20, unique: true, required: always}
      - {key: Attribute, name: Attribute code, size: 50}
      - {key: DateValue, name: Date value, type: YYYY-MM-DD}
      - {key: NumValue, name: Numerical value, type: number, size: 20, decimals: 8, signed: true}
      - {key: TextValue, name: Text value, size: 50, prose: true}
      - {key: Description, name: Description, size: 1000, prose: true}

  - tag: SCHEDULE
    name: schedule
    clause: Schedule record
    parent: RETAILER
    list: Schedules
    fields:
      - {key: ScheduleId, name: Schedule identifier, type: identifier, size: 20, unique: true, required: always}
      - {key: DaylightSavings, name: Daylight savings adjustment, type: code, codes: [1, 2]}
      - {key: StartTime, name: Start time, type: "HH:MM"}
      - {key: EndTime, name: End time, type: "HH:MM"}
      # These two are marked mandatory, but their rules let null stand for ANY.
      - key: DayType
        name: Day type
        type: code
        size: 50
        many: either
        codes: [MON, TUE, WED, THU, FRI, SAT, SUN]
        alone: [ANY, BD, NBD, WD, WE, LBD, LNBD, SBD, SPNBD]
      - key: Month
        name: Month
        type: code
        size: 50
        many: either
        codes: [JAN, FEB, MAR, APR, MAY, JUN, JUL, AUG, SEP, OCT, NOV, DEC]
        alone: [ANY]

  - tag: TARIFFREGION
    name: tariff region
    clause: Tariff Region record
    parent: RETAILER
    list: TariffRegions
    fields:
      - key: TariffRegionId
        also: TariffRegion
        name: Tariff region identifier
        type: identifier
        size: 20
        unique: true
        required: always
      - {key: Description, name: Description, size: 50, prose: true}

  - tag: NETWORK
    name: network
    clause: Network record
    parent: TARIFFREGION
    list: Networks
    fields:
      - {key: Network, name: Distributor participant identifier, size: 4}
      - {key: NSP, name: NSP, size: 200, many: list}
      - {key: DistributorPriceCategory, name: Distributor price category code, size: 200, many: list}
      - {key: DistributorLossCategory, name: Distributor loss category code, size: 50, many: list}

  - tag: TARIFFTYPE
    name: tariff type
    clause: Tariff Type record
    parent: RETAILER
    list: TariffTypes
    fields:
      - key: TariffTypeId
        also: TariffType
        name: Tariff type identifier
        type: identifier
        size: 20
        unique: true
        required: always
      - {key: Description, name: Tariff name, size: 50, prose: true, required: always}
      - {key: FixedVariable, name: Fixed/Variable, type: code, codes: [F, V], required: always}
      - {key: Unit, name: Unit type, size: 25}  # Table 2 is not exhaustive
      - {key: FlowDirection, name: Flow direction indicator, type: code, codes: [X, I, B]}
      - {key: RCC-POA, name: Register content and period of availability, type: pair, size: 50, most: 24, many: list}
      - {key: ScheduleIds, name: Schedule identifiers, size: 200, many: list, refers: SCHEDULE}
      - {key: AttributeIds, name: Attribute identifiers, size: 256, many: list, refers: ATTRIBUTE}

  - tag: CUSTOMER
    name: customer group
    clause: Customer Type record
    parent: RETAILER
    list: CustomerGroups
    needs: [Plans]
    fields:
      - {key: CustomerGroup, name: Customer text, size: 1000, prose: true}
      - {key: AttributeIds, name: Attribute identifiers, size: 200, many: list, refers: ATTRIBUTE}

  - tag: PLAN
    name: plan
    clause: Plan record
    parent: CUSTOMER
    list: Plans
    needs: [Tariffs]
    fields:
      - {key: PlanId, also: Plan, name: Product identification code, size: 32, unique: true, required: always}
      - {key: Description, name: Plan description, size: 50, prose: true, required: always}
      - {key: StartDate, name: Start date, type: YYYY-MM-DD}
      - {key: EndDate, name: End date, type: YYYY-MM-DD}
      - {key: CloseDate, name: Close date, type: YYYY-MM-DD}
      - {key: LowFixedCharge, name: Low fixed charge, type: code, codes: [Y, N], required: always}
      - {key: AttributeIds, name: Attribute identifiers, size: 256, many: list, refers: ATTRIBUTE}

  # A reference has no size here: an identifier that is too long is reported once, where it is defined.
  - tag: TARIFF
    name: tariff
    clause: Tariff record
    parent: PLAN
    list: Tariffs
    fields:
      - {key: Tariff, name: Tariff identifier, size: 50}
      # Marked mandatory, but its rule makes it null for a rate that holds on every network.
      - {key: TariffRegionId, also: TariffRegion, name: Tariff region identifier, refers: TARIFFREGION}
      - {key: TariffTypeId, also: TariffType, name: Tariff type identifier, refers: TARIFFTYPE, required: always}
      - {key: Rate, name: Tariff rate, type: number, size: 6, decimals: 6, signed: true, required: always}
      - {key: AttributeIds, name: Attribute identifiers, size: 256, many: list, refers: ATTRIBUTE}

# Appendix A.1. `on` is where a code may be used: a tariff type counts as a tariff.
attributes:
  ANZSIC: {on: [CUSTOMER]}
  BATTERY_STORAGE_PLAN: {on: [PLAN]}
  BUNDLED_GAS: {on: [CUSTOMER, PLAN, TARIFF]}
  BUNDLED_OTHER: {on: [CUSTOMER, PLAN, TARIFF]}
  CLAW_BACK: {on: [PLAN]}
  CREDIT_CARD_ALLOWED: {on: [CUSTOMER, PLAN]}
  CREDIT_CARD_FEE: {on: [CUSTOMER, PLAN]}
  CREDIT_CHECK: {on: [CUSTOMER, PLAN]}
  DISCONNECTION_FEE_NON_PAYMENT: {on: [CUSTOMER, PLAN]}
  DISCONNECTION_FEE_VOLUNTARY: {on: [CUSTOMER, PLAN]}
  DISCOUNT_PROMPT_PAYMENT: {on: [CUSTOMER, PLAN]}
  DISCOUNT_PAYMENT_CUSTOMER_INITIATED: {on: [CUSTOMER, PLAN]}
  DISCOUNT_PAYMENT_RETAILER_INITIATED: {on: [CUSTOMER, PLAN]}
  DISCOUNT_OTHER: {on: [CUSTOMER, PLAN, TARIFF]}
  DISCOUNT_ELECTRONIC_BILL: {on: [CUSTOMER, PLAN]}
  EXIT_FEE: {on: [CUSTOMER, PLAN]}
  ELECTRIC_VEHICLE_PLAN: {on: [PLAN]}
  ELECTRONIC_BILL_ONLY: {on: [CUSTOMER, PLAN]}
  FIXED_TERM_DATE: {on: [PLAN, TARIFF], dated: true}
  FIXED_TERM_PERIOD: {on: [PLAN, TARIFF]}
  FIXED_PRICE_DURING_THE_TERM: {on: [PLAN, TARIFF]}
  FREE_HOURS_PER_MONTH: {on: [CUSTOMER, PLAN]}
  FREE_HOURS_PERCENT_USAGE: {on: [CUSTOMER, PLAN]}
  FUSE_SIZE_MIN: {on: [PLAN, TARIFF]}
  FUSE_SIZE_MAX: {on: [PLAN, TARIFF]}
  GENERATION_ONLY: {on: [PLAN]}
  KWH_MIN: {on: [PLAN, TARIFF]}
  KWH_MAX: {on: [PLAN, TARIFF]}
  KVA_MAX: {on: [PLAN, TARIFF]}
  KVA_MIN: {on: [PLAN, TARIFF]}
  LATE_PAYMENT_FEE: {on: [CUSTOMER, PLAN]}
  LOSS_ADJUSTMENT: {on: [PLAN, TARIFF], values: [1, 2]}
  METER_TYPE_AMI: {on: [CUSTOMER, PLAN, TARIFF]}
  METER_TYPE_C_AND_I: {on: [CUSTOMER, PLAN, TARIFF]}
  METER_TYPE_NHH: {on: [CUSTOMER, PLAN, TARIFF]}
  METER_TYPE_PP: {on: [CUSTOMER, PLAN, TARIFF]}
  MULTIPLE_TRADERS_ALLOWED: {on: [PLAN, TARIFF]}
  OTHER_GENERATION_PLAN: {on: [PLAN]}
  PAPER_BILL_FEE: {on: [CUSTOMER, PLAN]}
  PHASES: {on: [PLAN, TARIFF], values: [1, 2, 3, 4]}
  PREPAID_ONLY: {on: [CUSTOMER, PLAN, TARIFF]}
  RECONNECTION_FEE: {on: [CUSTOMER, PLAN]}
  REPRESENTATIVE_TARIFFS: {on: [PLAN, TARIFF], values: [1, 2, 3, 4]}
  SIGNON_FEE: {on: [CUSTOMER, PLAN]}
  SIGNON_BOND: {on: [CUSTOMER, PLAN]}
  SIGNON_BONUS: {on: [CUSTOMER, PLAN]}
  SOLAR_GENERATION_PLAN: {on: [PLAN]}
  SURCHARGE: {on: [CUSTOMER, PLAN]}
  TARIFF_START_DATE: {on: [TARIFF], dated: true}
  TARIFF_END_DATE: {on: [TARIFF], dated: true}
  TARIFF_CLOSE_DATE: {on: [TARIFF], dated: true}
  TERMS_AND_CONDITIONS: {on: [CUSTOMER, PLAN, TARIFF]}
  URL: {on: [PLAN, TARIFF]}
  WHOLESALE_REFERENCE_NODE: {on: [PLAN, TARIFF]}
