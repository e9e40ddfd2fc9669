"""Reconciles a system's own records with the messages that it was sent.

`answer` reads the tables that `--books` gives. `supply` works out whom the system may believe that it
supplies, and `figures` collects the usage, invoices and meter readings that it was sent. `supply_check` and
`figure_check` compare the two sides, and describe each `Difference`.
"""
