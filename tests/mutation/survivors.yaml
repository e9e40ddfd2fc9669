# The mutants of rules/ that no scenario can tell from the rules as shipped.
- why: Every meter option change takes the same time, so a second one can never come before the first.
  mutants:
    - conflicts:meter-change-after-meter-change earlier=terminate
    - conflicts:meter-change-after-meter-change earlier=keep
