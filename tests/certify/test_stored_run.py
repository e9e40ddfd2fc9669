"""A certification that was stored half-way by an earlier release goes on where it stopped.

The stored run is the retailer's suite, in round 1. Its system had ignored every Change Pending and every
prompt for a special read, and had sent the wrong postcode in both meter option changes.
"""

import itertools
import sqlite3
from contextlib import closing

from tests.support.certifying import ALPHA, attached, certify, verdicts
from tests.support.participants import example
from tests.support.parts import ROOT

STORED = ROOT / "tests" / "store" / "formats" / "certification_1.sql"


def test_a_stored_certification_resumes():
    with closing(sqlite3.connect("run.db")) as database:
        database.executescript(STORED.read_text(encoding="utf-8"))
        query = "select transaction_id from journal where type = 'Change Pending' and party = ?"
        ignored = [id for (id,) in database.execute(query, [ALPHA])]

    class CatchesUp(example.Participant):
        def hear_time(self, moment):
            super().hear_time(moment)
            if ignored:
                self.numbers = itertools.count(500)
            while ignored:
                self.acknowledge(ignored.pop())

    with attached(CatchesUp) as system:
        status, report = certify(*system, "--db", "run.db", "--timeout", "5", files=[""])

    found = verdicts(report)
    not_passed = {name.partition("[")[0] for name, verdict in found.items() if verdict != "passed"}
    assert (report["certification"]["round"], len(found)) == (1, 56)
    assert not_passed == {"meter-option", "special-read", "loss-terminated"}
    rules = {case["failure"]["rule"] for case in report["scenarios"] if "meter-option" in case["id"]}
    assert rules == {"postcode-matches"}
    assert status != 0
