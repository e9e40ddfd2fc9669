"""The tables in rules/, loaded and checked, and the calendar of business days."""

from ebtsim.rulebook.calendar import Calendar
from ebtsim.rulebook.loader import Rulebook
from ebtsim.rulebook.upgrading import Tables

__all__ = ["Calendar", "Rulebook", "Tables"]
