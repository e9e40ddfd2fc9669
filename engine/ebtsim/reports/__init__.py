"""The reports of a run or a certification: text, JSON, JUnit XML and one HTML page."""

from ebtsim.reports.duties import Check
from ebtsim.reports.report import Report, UncheckedCase

__all__ = ["Check", "Report", "UncheckedCase"]
