"""What a run or a certification writes: JSON, JUnit XML and one HTML page."""

from ebtsim.reports.report import Check, Report

__all__ = ["Check", "Report"]
