# The lines of an invoice, in order. The Market Participant User Manual names some of them as examples, and
# does not say who pays which: see the reading `invoice-content`.
#
#   charge    the Charge that the line is a Breakdown of
#   per       kWh (as metered), adjusted kWh (with losses), or month (each day is its share of its month)
#   periods   the first and last half hour that count, round midnight if need be; default all
#   price     the EMC's half-hourly price that applies. Without it, the rate is the one in rates.yaml that has
#             this row's id
#   payers    MPR and NMPR: a retailer, whatever the billing option. RCB: a retailer that bills for everything.
#             DMP: a consumer that buys wholesale. DRA: an aggregator, or a consumer that is its own

- {id: energy, section: "6.2.1", charge: Total Electricity Supply Charge, description: Energy (USEP),
   per: adjusted kWh, price: USEP, payers: [NMPR]}
- {id: regulation, section: "6.1", charge: Total Electricity Supply Charge, description: Regulation (AFP),
   per: adjusted kWh, price: AFP, payers: [NMPR]}
- {id: hourly-uplift, section: "6.1", charge: Total Electricity Supply Charge, description: Energy Uplift (HEUC),
   per: adjusted kWh, price: HEUC, payers: [NMPR]}
- {id: monthly-uplift, section: "6.1", charge: Total Electricity Supply Charge, description: Monthly Uplift (MEUC),
   per: adjusted kWh, price: MEUC, payers: [NMPR]}

- {id: settlement-uplift, section: "6.2.1", charge: Retail Settlement Uplift, description: Retail Settlement Uplift,
   per: adjusted kWh, payers: [NMPR]}

- {id: transmission-peak, section: "6.2.1", charge: Transmission Charge, description: Peak Period Charge,
   per: kWh, periods: [15, 46], payers: [RCB, DMP]}
- {id: transmission-off-peak, section: "6.2.1", charge: Transmission Charge, description: Off-Peak Period Charge,
   per: kWh, periods: [47, 14], payers: [RCB, DMP]}

- {id: market-development, section: "6.2.1", charge: Recurring Market Support Service Charges,
   description: Market Development and Systems, per: adjusted kWh, payers: [RCB, DMP]}
- {id: meter-reading, section: "6.2.1", charge: Recurring Market Support Service Charges,
   description: Meter Reading and Data Management, per: month, payers: [RCB, DMP]}

- {id: drs-billing, section: "9.5", charge: Recurring Market Support Service Charges,
   description: DRS Billing and Collection, per: month, payers: [DRA]}
- {id: drs-basic-services, section: "9.5", charge: Recurring Market Support Service Charges,
   description: DRS MSS Basic Services, per: month, payers: [DRA]}
