from ebtsim.bus.redelivery import OpenDeliveries, fingerprint


def test_parts_cannot_run_into_each_other():
    assert fingerprint(b"ab", b"c") != fingerprint(b"a", b"bc")


def test_an_entry_absorbs_one_delivery_on_each_connection():
    entries = OpenDeliveries(["a:1", "a:2"])
    for now in (0, 10):
        entries.connected(now)
        assert [entries.claim("a", again=False).mark for _ in range(2)] == ["a:1", "a:2"]
        assert entries.claim("a", again=False) is None
    assert entries.claim("a", again=True).mark == "a:1"
    assert entries.claim("b", again=True) is None


def test_an_entry_closes_when_its_connection_outlives_the_receipt_by_two_seconds():
    entries = OpenDeliveries([])
    entries.connected(0)
    entry = entries.open("a")
    entries.acknowledged(entry, now=10)
    assert (entries.any_due(11.9), entries.alive_at(11.9)) == (False, [])
    assert (entries.any_due(12), entries.alive_at(12)) == (True, [entry.mark])
    assert entries.claim("a", again=True) is None


def test_an_entry_stays_open_when_its_connection_dies_just_after_the_receipt():
    entries = OpenDeliveries([])
    entry = entries.open("a")
    entries.acknowledged(entry, now=10)
    entries.connected(11)
    assert entries.alive_at(20) == []
    assert entries.claim("a", again=False) is entry


def test_an_unclaimed_entry_closes_after_a_minute_once_the_market_has_caught_up():
    entries = OpenDeliveries(["a:1", "b:1"])
    entries.connected(0)
    entries.claim("a", again=False)
    assert entries.alive_at(59) == []
    behind = entries.open("c")
    assert entries.alive_at(60) == []
    behind.commit.set_result(None)
    assert entries.alive_at(61) == ["b:1"]
    assert not entries.any_due(1000)
