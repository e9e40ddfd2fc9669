"""A full garbage collection, which stops every market, waits for an idle moment."""

from types import SimpleNamespace

import pytest

from ebtsim.host import tuning


@pytest.mark.parametrize(
    ("busy", "growth", "closed", "seconds", "collects"),
    [
        (False, 1.1, 0, 1, False),
        (False, 1.3, 0, 1, True),
        (False, 1, 1, 1, True),
        (True, 10, 0, 599, False),
        (True, 1, 5, 99, False),
        (True, 1, 5, 101, True),
        (True, 1, 0, 600, True),
    ],
)
def test_when_a_full_collection_runs(monkeypatch, busy, growth, closed, seconds, collects):
    """The collection before it took half a second."""
    seen = SimpleNamespace(now=0, processor=0, blocks=1000, collections=0)

    def collect():
        seen.now, seen.collections = seen.now + 0.5, seen.collections + 1

    nothing = dict.fromkeys(["freeze", "set_threshold", "enable"], lambda *_: None)
    stand_ins = {
        "gc": SimpleNamespace(collect=collect, **nothing),
        "sys": SimpleNamespace(setswitchinterval=lambda _: None, getallocatedblocks=lambda: seen.blocks),
        "time": SimpleNamespace(monotonic=lambda: seen.now, process_time=lambda: seen.processor),
    }
    for name, stand_in in stand_ins.items():
        monkeypatch.setattr(tuning, name, stand_in)
    tuned = tuning.Tuning()
    tuned.collect_if_due(1)
    seen.now, seen.processor, seen.blocks = seen.now + seconds, seconds * busy, 1000 * growth

    tuned.collect_if_due(1 + closed)

    assert seen.collections == 1 + collects
