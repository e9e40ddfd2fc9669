"""The pictures that reports, walkthroughs and the console share.

`draw` is the sequence diagram. `weeks` is a transaction's calendar, `states` its state diagram, and
`explanation` one entry in plain words.
"""

from ebtsim.diagrams.sequence import draw, stylesheet

__all__ = ["draw", "stylesheet"]
