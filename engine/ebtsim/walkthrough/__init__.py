"""Walkthroughs: a scenario's run, cut into scenes at each line of narration, for a terminal or a page."""
