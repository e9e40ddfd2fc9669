# EIEP12, version 11: a distributor's delivery prices.
# Fields are in the order of the CSV, after the record type. The protocol has no JSON form, so the keys are
# ebtsim's own, and are EIEP14A's or EIEP8's where those have the same field.
name: EIEP12
file_type: PRICE
versions: [11]
records:
  - tag: HDR
    name: header
    clause: header record
    needs: [Details]
    fields:
      - {key: FileType, name: File type, type: code, codes: [PRICE], required: always}
      - {key: Version, name: Version of EIEP, type: number, size: 3, decimals: 1, required: always}
      - {key: Sender, name: Sender, size: 20, required: always}
      - {key: SentOnBehalfOf, name: Sent on behalf of, size: 4, required: always}
      - {key: RunDate, name: Report run date, type: DD/MM/YYYY, required: always}
      - {key: RunTime, name: Report run time, type: "HH:MM:SS", required: always}
      - {key: Identifier, name: Unique file identifier, size: 15, required: always}
      - {key: RecordCount, name: Number of detail records, type: number, size: 8, required: always}

  - tag: DET
    name: detail
    clause: detail record
    parent: HDR
    list: Details
    fields:
      - {key: Distributor, name: Distributor participant identifier, size: 4, required: always}
      - {key: StartDate, name: Start date, type: DD/MM/YYYY, required: always}
      - {key: EndDate, name: End date, type: DD/MM/YYYY}
      - {key: PriceCategory, name: Price category code, size: 7, required: always}
      - {key: FixedVariable, name: Fixed/Variable, type: code, codes: [F, V], required: always}
      # Mandatory in the table, but business requirement 8 excuses GXP pricing: see the rule flow-direction.
      - {key: FlowDirection, name: Energy flow direction, type: code, codes: [I, X]}
      # The version history says that these two were deleted, but the table of version 11 still has them.
      - {key: RegisterContentCode, name: Register content code, size: 6}
      - {key: PeriodOfAvailability, name: Period of availability, type: number, size: 2, most: 24}
      - {key: PriceComponent, name: Network price component code, size: 12, required: always}
      - {key: Unit, name: Unit of measure, size: 25, required: always}  # Table 1 is not exhaustive
      - {key: Price, name: Delivery price, type: number, size: 12, decimals: 6, signed: true, required: always}
      - {key: PricingMethodology, name: Pricing methodology, type: code, codes: [ICP, GXP]}
