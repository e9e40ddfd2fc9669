"""Composes what a participant sends. Scenarios, the console's forms and unplayed parties all use it."""

from ebtsim.parties.composing import answer, compose, fresh_id

__all__ = ["answer", "compose", "fresh_id"]
