"""Tests a participant's own software, by giving it one role in the scenarios that QA runs.

`suite` picks the cases, and `casting` gives each its own accounts in one market. `examiner` is the runner
with a live system attached: it decides when the clock may move. `live` is a case that waits for that system
and judges what it sends. `certification` puts them together.
"""
