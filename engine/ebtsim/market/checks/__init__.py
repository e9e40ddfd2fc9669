"""The functions that carry out the business rules of rules/validations.yaml. Importing them registers them."""

from ebtsim.market.checks import accounts, dates, demand_response, followups, senders, transfers
from ebtsim.market.checks.registry import CHECKS, Violation

__all__ = ["CHECKS", "Violation", "accounts", "dates", "demand_response", "followups", "senders", "transfers"]
