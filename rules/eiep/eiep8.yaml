# EIEP8, version 7.0: a change of an ICP's price category or tariffs.
# Fields are in the order of the CSV, after the record type. The keys are the protocol's XML tags.
name: EIEP8
file_type: STCHG
records:
  - tag: HDR
    name: header
    clause: section 3
    needs: [Details]
    fields:
      - {key: FileType, name: File type, type: code, codes: [STCHG], required: always}
      - {key: Sender, name: Sender, size: 4, required: always}
      - {key: Recipient, name: Recipient, size: 4, required: always}
      - {key: RunDate, name: Report run date, type: DD/MM/YYYY, required: always}
      - {key: RunTime, name: Report run time, type: "HH:MM:SS", required: always}
      - {key: Identifier, name: File initiator unique identifier, type: number, size: 12}
      - {key: RecordCount, name: Number of detail records, type: number, size: 8, required: always}

  - tag: DET
    name: premise detail
    clause: section 3.1
    parent: HDR
    list: Details
    fields:
      - {key: DetailType, name: Detail type, type: code, codes: [P], required: always}
      - {key: ICP, name: ICP, type: icp, required: always}
      - {key: PriceCode, name: Pricing code, size: 12, required: always}
      - {key: PremiseDate, name: Effective date, type: DD/MM/YYYY, required: always}
      - {key: FuseSize, name: Network fuse size, type: number, size: 4}
      - {key: MeterCount, name: Meter count, type: number, size: 2}
      - {key: RegisterCount, name: Register count, type: number, size: 3}

  # This record and the next may be sent with no detail at all, and then nothing in them is required.
  - tag: DET
    name: fixed charge detail
    clause: section 3.2
    parent: HDR
    list: Details
    fields:
      - {key: DetailType, name: Detail type, type: code, codes: [F]}
      - {key: ICP, name: ICP, type: icp, required: with-detail}
      - {key: FixedCharge, name: Fixed charge, size: 12}
      - {key: FixedDate, name: Effective date, type: DD/MM/YYYY}
      - {key: Capacity, name: Chargeable capacity, type: number, size: 8}

  # The table shows old and new wording together. By the change history of version 7.0, the register's
  # number, content and period can no longer be null, and its content has 4 characters.
  - tag: DET
    name: register detail
    clause: section 3.3
    parent: HDR
    list: Details
    fields:
      - {key: DetailType, name: Detail type, type: code, codes: [R]}
      - {key: ICP, name: ICP, type: icp, required: with-detail}
      - {key: MeterNo, name: Meter number, size: 12}
      - {key: RegisterNo, name: Register number, type: number, size: 8, required: with-detail}
      - {key: RegisterContent, name: Register content, size: 4, required: with-detail}
      - {key: RegisterHours, name: Period of availability, type: number, size: 2, most: 24, required: with-detail}
      - {key: Tariff, name: Tariff, size: 12}
      - {key: RegisterDate, name: Effective date, type: DD/MM/YYYY, required: with-detail}
