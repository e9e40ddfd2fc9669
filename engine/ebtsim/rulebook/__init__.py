"""The tables in rules/, loaded and checked, and the calendar of business days."""

from ebtsim.rulebook.book import Rulebook, Tables
from ebtsim.rulebook.calendar import Calendar

__all__ = ["Calendar", "Rulebook", "Tables"]
