"""A walkthrough as one HTML file that needs nothing else."""

from base64 import b64encode
from dataclasses import replace
from functools import cache
from hashlib import sha256

from markupsafe import Markup

from ebtsim import diagrams
from ebtsim.diagrams import styles
from ebtsim.diagrams.explanation import data_figure, explain, is_data
from ebtsim.diagrams.render import templates
from ebtsim.diagrams.rule_links import RuleLinks
from ebtsim.files.pages import asset
from ebtsim.rulebook.message_types import VERDICT
from ebtsim.walkthrough.scenes import Walk


@cache
def _style() -> str:
    return styles.for_every_figure() + asset(__package__, "walk.css")


@cache
def _script() -> str:
    return asset(__package__, "walk.js")


def policy() -> str:
    """Returns a Content-Security-Policy that lets in the page's own style and script, and nothing else."""
    style, script = (b64encode(sha256(text.encode()).digest()).decode() for text in (_style(), _script()))
    return (
        f"default-src 'none'; style-src 'sha256-{style}'; script-src 'sha256-{script}'; "
        "img-src data:; form-action 'self'; base-uri 'none'"
    )


def page(walk: Walk, market: str | None = None, page_token: str = "") -> str:
    """Returns the page's HTML.

    `market` is the address of the console's market that serves it. The page then links to that market's
    walkthroughs and rules, and offers to carry on by hand from any scene. That form sends `page_token`.
    """
    definition, entries = walk.result.definition, walk.result.entries
    participants = {found.id: found for found in definition.participants}
    link_rules = RuleLinks(definition.rulebook, f"{market}/rules") if market else None
    sequences = [
        diagrams.draw(
            walk.seen(index),
            definition,
            link="#entry-{}".format,
            chosen={entry.number for entry in walk.fresh(index)},
            whole=entries,
        )
        for index in range(len(walk.scenes))
    ]
    # A request's reasons are on its reply too, and here they would give the answer away.
    answered = {entry.cause for entry in entries if entry.type == VERDICT}
    shown = [replace(entry, reasons=()) if entry.number in answered else entry for entry in entries]
    return (
        templates(__package__)
        .get_template("walk.html")
        .render(
            walk=walk,
            diagrams=sequences,
            explanations=[
                explain(entry, definition, participants, link_rules) for entry in shown if entry.type
            ],
            files={entry.number: data_figure(entry, definition) for entry in entries if is_data(entry)},
            rulebook=definition.rulebook,
            participants=participants,
            market=market,
            page_token=page_token,
            link_rules=link_rules,
            policy=policy(),
            style=Markup(_style()),
            script=Markup(_script()),
        )
    )
