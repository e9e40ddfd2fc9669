"""The templates of the figures, and the wording that they share with the pages that hold them."""

from datetime import date, datetime
from functools import cache

from jinja2 import Environment
from markupsafe import Markup

from ebtsim.files.pages import environment

FIGURES = "ebtsim.diagrams"
SPELLINGS = {"dr": "DR", "dra": "DRA", "mssl": "MSSL", "ebs": "EBS", "emc": "EMC", "srlp": "SRLP"}


@cache
def templates(package: str = FIGURES) -> Environment:
    """A package's own templates, and after them the figures'."""
    return environment(package, FIGURES, day=day, moment=moment, words=words, count="{:,}".format)


def figure(name: str, **values: object) -> Markup:
    return Markup(templates().get_template(f"{name}.html").render(values))


def day(value: date) -> str:
    return f"{value:%a} {value.day} {value:%b %Y}"


def moment(value: datetime) -> str:
    """Seconds are shown only where they matter, as in 00:00:01 and 23:59:59."""
    return f"{day(value)}, {value:%H:%M:%S}".removesuffix(":00")


def words(name: str) -> str:
    """An id from rules/ as a heading: dr-transfer is "DR transfer"."""
    text = " ".join(SPELLINGS.get(word, word) for word in name.replace("_", "-").split("-"))
    return text[:1].upper() + text[1:]
