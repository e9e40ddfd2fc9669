"""Builds the input of `send` and `act` steps, and does the comparisons of `expect` and `check` steps."""
