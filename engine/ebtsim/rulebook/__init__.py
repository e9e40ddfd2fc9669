"""The tables in rules/, loaded and checked, and the calendar of business days."""

from ebtsim.rulebook.calendar import Calendar
from ebtsim.rulebook.loader import Rulebook, Tables

__all__ = ["Calendar", "Rulebook", "Tables"]
