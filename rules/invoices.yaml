# The MSSL's details and terms of payment, for every invoice. The two registration numbers are those of the Market
# Participant User Manual. The rest is illustrative, and says so, so that nobody takes an invoice for real.

- id: invoice-terms
  section: "6.2"
  tax_statement: Simulated tax invoice at illustrative rates. Nothing is owed.
  payment_days: 14
  provider: MSSL (simulated)
  address: [ebtsim, 1 Simulation Street, Singapore 000001]
  email: billing@mssl.example
  telephone: "0000 0000"
  company_number: 199504470N
  gst_number: M2-8920920-4
