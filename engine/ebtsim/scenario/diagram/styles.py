"""The stylesheets that a page starts with, before its own."""

from ebtsim.datafiles import page
from ebtsim.files.templates import asset
from ebtsim.scenario.diagram.pages import FIGURES
from ebtsim.scenario.diagram.sequence import stylesheet


def for_diagrams() -> str:
    return asset(FIGURES, "theme.css") + stylesheet()


def for_every_figure() -> str:
    return for_diagrams() + asset(FIGURES, "figures.css") + page.stylesheet()
