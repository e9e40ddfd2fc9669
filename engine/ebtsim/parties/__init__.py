"""Writes a participant's messages: for scenarios, forms and parties that answer by themselves."""

from ebtsim.parties.composing import answer, compose, fresh_id

__all__ = ["answer", "compose", "fresh_id"]
