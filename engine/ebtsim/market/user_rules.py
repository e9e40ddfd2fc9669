"""Refuses a user's rules that the market could not honour."""

from collections.abc import Mapping
from pathlib import Path

from ebtsim.market.checks import CHECKS
from ebtsim.market.lifecycle_actions import CALLBACKS
from ebtsim.rulebook import Rulebook


def load_rules(folder: Path | None, readings: Mapping[str, str] | None = None) -> Rulebook:
    """Returns the shipped rules with a folder's rows laid over them. Raises InputError for a row it cannot honour."""
    rulebook = Rulebook.load(folder, readings)
    check(rulebook)
    return rulebook


def check(rulebook: Rulebook) -> None:
    for rule in rulebook.validations.values():
        if rule.stage == "business" and rule.enabled:
            rulebook.require("validations", rule, "check", [rule.check or rule.id], CHECKS)
    for row in rulebook.lifecycles.values():
        rulebook.require("lifecycles", row, "if", row.if_, CALLBACKS)
        rulebook.require("lifecycles", row, "do", row.do, CALLBACKS)
