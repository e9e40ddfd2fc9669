"""Turns the ids of rules, and of readings of the manual, into links to their rows on the Rules page."""

import re
from dataclasses import dataclass
from urllib.parse import quote

from markupsafe import Markup, escape

from ebtsim.rulebook import Rulebook

_HYPHENATED = re.compile(r"(?<![\w-])([a-z0-9]+(?:-[a-z0-9]+)+)(?![\w-])")


@dataclass(frozen=True)
class RuleLinks:
    rulebook: Rulebook
    rules_page: str

    def __call__(self, text: str) -> Markup:
        """Links the text if it is an id, and otherwise each id in it that has a hyphen, and so is no plain word."""
        parts = _HYPHENATED.split(text)
        if len(parts) == 1:
            return self._link(text)
        return Markup().join(self._link(part) if index % 2 else part for index, part in enumerate(parts))

    def _link(self, id: str) -> Markup:
        book = self.rulebook
        if not any(id in table for table in (book.validations, book.conflicts, book.periods, book.readings)):
            return escape(id)
        return Markup('<a class="rule" href="{}?rule={}">{}</a>').format(self.rules_page, quote(id), id)
