"""Reads files as people save them, and shows what is wrong with a caret.

This module is cheap to import: PyYAML, pydantic and calamine load only in the submodules that use them.
"""

from ebtsim.files.dates import SINGAPORE
from ebtsim.files.problems import InputError, Place, Problem, nearest
from ebtsim.files.text import read_text, shipped

__all__ = ["SINGAPORE", "InputError", "Place", "Problem", "nearest", "read_text", "shipped"]
