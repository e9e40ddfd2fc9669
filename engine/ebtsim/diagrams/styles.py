"""The stylesheets that a page starts with, before its own."""

from ebtsim.datafiles import page
from ebtsim.diagrams.render import FIGURES
from ebtsim.diagrams.sequence import stylesheet
from ebtsim.files.pages import asset


def for_diagrams() -> str:
    return asset(FIGURES, "theme.css") + stylesheet()


def for_every_figure() -> str:
    return for_diagrams() + asset(FIGURES, "figures.css") + page.stylesheet()
