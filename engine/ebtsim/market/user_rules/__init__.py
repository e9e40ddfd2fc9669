"""Loads a user's rules (`--rules`), and refuses every row or key that the market would not honour.

Each module reviews some of the tables. A stored market is never reviewed, so it opens with whatever rows it has.
"""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from ebtsim.market.user_rules import kinds, lifecycles, messages, outcomes, settings, validations
from ebtsim.market.user_rules.review import Review
from ebtsim.rulebook import Rulebook

REVIEWS = (
    (settings.review, messages.review),
    (kinds.review,),
    (lifecycles.review,),
    (validations.review, outcomes.review),
)
"""Each group relies on the tables that the groups before it have passed."""


def load_rules(folder: Path | None, readings: Mapping[str, str] | None = None) -> Rulebook:
    """Returns the shipped rules with a folder's rows laid over them. Raises InputError if one cannot be honoured."""
    rulebook = Rulebook.load(folder, readings)
    if folder is not None:
        review_rules(rulebook)
    return rulebook


@lru_cache(maxsize=64)
def review_rules(rulebook: Rulebook) -> None:
    review = Review(rulebook)
    for group in REVIEWS:
        for review_tables in group:
            review_tables(review)
        review.raise_problems()
