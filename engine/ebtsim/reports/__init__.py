"""What a run or a certification writes: JSON, JUnit XML and one HTML page."""

from ebtsim.reports.report import Report

__all__ = ["Report"]
