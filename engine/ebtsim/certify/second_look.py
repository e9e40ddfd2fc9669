"""Tells books that are wrong from books that only lag behind the bus, by looking again."""

from datetime import timedelta

from ebtsim.certify.audit import Audit, Finding
from ebtsim.certify.case import LiveCase
from ebtsim.certify.pace import POLL_SECONDS, Pace
from ebtsim.journal import Entry
from ebtsim.live.hooks import HookError
from ebtsim.live.system import night_from


def confirmed_findings(audit: Audit, pace: Pace) -> dict[LiveCase, Finding]:
    """Looks at the cases that are due, and returns what is still wrong once the system has had time."""
    cases = audit.take_due()
    audit.system.let_read(audit.host)
    pace.recovery.await_return()
    found = _overdue(audit, pace, audit.look(cases))
    if found and not audit.system.after_move:
        pace.wait_for_answers([sent for each in found.values() for sent in _sources(each)])
        pace.catch_up(POLL_SECONDS / 5)
        found = audit.look(list(found))
    if found:
        pace.stir()
        pace.wait_for_quiet()
        found = _overdue(audit, pace, audit.look(list(found)))
    return found


def _overdue(audit: Audit, pace: Pace, found: dict[LiveCase, Finding]) -> dict[LiveCase, Finding]:
    """Puts off until the next night each finding that a sound batch may not have got to yet."""
    for case, finding in list(found.items()) if audit.system.after_move else ():
        own = [sent for sent in case.entries if (sent.kind, sent.party) == ("out", case.party)]
        if not pace.has_batched([*own, *_sources(finding)], audit.dates[case]):
            audit.look_again(case, night_from(audit.host.now + timedelta.resolution))
            del found[case]
    return found


def _sources(finding: Finding) -> list[Entry]:
    return [] if isinstance(finding, HookError) else [each.source for each in finding if each.source]
