"""The templates of the figures, and the wording that they share with the pages that hold them."""

import re
from functools import cache

from jinja2 import Environment
from markupsafe import Markup, escape

from ebtsim.files.dates import show_day, show_time
from ebtsim.files.pages import environment

FIGURES = "ebtsim.diagrams"
SPELLINGS = {"dr": "DR", "dra": "DRA", "mssl": "MSSL", "ebs": "EBS", "emc": "EMC", "srlp": "SRLP"}


@cache
def templates(package: str = FIGURES) -> Environment:
    """Returns an environment that looks in the package's own templates, and then in those of the figures."""
    return environment(
        package, FIGURES, day=show_day, moment=show_time, words=words, unbroken=unbroken, count="{:,}".format
    )


def figure(name: str, **values: object) -> Markup:
    return Markup(templates().get_template(f"{name}.html").render(values))


def unbroken(text: str) -> Markup:
    """Keeps each date in a text on one line. A browser would otherwise break it at a hyphen."""
    return Markup(re.sub(r"\d{4}-\d\d-\d\d", r"<time>\g<0></time>", str(escape(text))))


def words(name: str) -> str:
    """Turns an id from rules/ into a heading, so that load-transfer becomes "Load transfer" and dra "DRA"."""
    text = " ".join(SPELLINGS.get(word, word) for word in name.replace("_", "-").split("-"))
    return text[:1].upper() + text[1:]
