"""Writes, packs and reads usage, invoices and prices. Nothing here depends on a market.

A meter's day comes from `curves`. `usage_writer` lays it out as CSV, or `charges` prices it and
`invoice_writer` lays out the invoice. `packing` then makes a message's `Data` element. `reader` opens any
of these files as a tidy table. Sections are those of the Market Participant User Manual.
"""
