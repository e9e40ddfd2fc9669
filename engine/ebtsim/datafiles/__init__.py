"""Usage, invoices and prices: made, packed and read. Nothing here knows of a market.

Making goes `curves` (a meter's day) -> `layouts` or `charges` and `invoices` (the file) -> `packing`
(the `Data` element). Reading goes the other way, from `contents`, which opens any of these files.
Sections are those of the Market Participant User Manual.
"""
