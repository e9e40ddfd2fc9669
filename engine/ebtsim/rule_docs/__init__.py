"""Puts the rules into words and tables, for `ebtsim rules`, the console and the generated docs."""
