"""Waits on a condition, patiently enough for a loaded machine."""

import time

PATIENCE_SECONDS = 120


def until(condition, what="the condition"):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, f"never came true: {what}"
        time.sleep(0.01)
    return result
