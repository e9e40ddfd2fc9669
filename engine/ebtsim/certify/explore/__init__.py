"""`certify --explore`: generates cases, and shrinks those that a system fails.

`events` lists what can happen to an account, from rules/. A `Story` plays events in a market of its own and
writes them down as a scenario, which the usual runner then plays against the live system. `generate` picks
events at random, `shrink` drops them again, `reach` counts what was covered, and `exploration` joins these.
"""
