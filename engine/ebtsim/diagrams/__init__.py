"""The pictures that reports, walkthroughs and the console share.

`draw` is the sequence diagram. `calendar` draws a transaction's dates, `states` draws its state diagram,
and `explanation` puts one journal entry into plain words.
"""

from ebtsim.diagrams.sequence import draw, stylesheet

__all__ = ["draw", "stylesheet"]
