"""Reviews the tables that choose a row by the facts of a case: conflicts, notices and terminations."""

from collections.abc import Iterator
from itertools import product

from ebtsim.market.conflicts import FALLBACK_ROW, matrix
from ebtsim.market.notices import Facts, fits, termination_row
from ebtsim.market.records import DEFAULT_SUPPLY
from ebtsim.market.user_rules.review import (
    Review,
    acts_of,
    contents_of_kind,
    current_sides_of,
    does,
    sides_of,
)
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Conflict, Kind, Notice

ACTIONS = {"Change Pending": "send-change-pending", "Change Complete": "send-change-complete"}
UNREACHABLE = 'no request can fit this row. Check its "kinds", "from", "to", "initiated" and "account"'


def review(review: Review) -> None:
    rules = review.rules
    for conflict, keys in review.changed("conflicts", rules.conflicts):
        for key, fault in _conflict_faults(review, conflict) if keys else ():
            review.refuse("conflicts", conflict, key, fault)
    for notice, keys in review.changed("notices", rules.notices):
        for key, fault in _notice_faults(review, notice) if keys else ():
            review.refuse("notices", notice, key, fault)
    if any(keys for _, keys in review.changed("terminations", rules.terminations)):
        _terminations(review)


def _conflict_faults(review: Review, row: Conflict) -> Iterator[tuple[str, str]]:
    rules = review.rules
    kinds = rules.kinds | {case.name: kind for kind in rules.kinds.values() for case in kind.conflict_as}
    incoming, pending = (
        [kinds[name] for name in rules.conflict_names(names)] for names in (row.incoming, row.pending)
    )
    for key, listed in (("incoming", incoming), ("pending", pending)):
        for kind in listed:
            if not rules.has_event(kind.id, "action-date"):
                yield key, f'"{kind.id}" is never pending for a date, so it has no conflicts'
    won = [(kinds[one], kinds[other]) for (one, other), winner in matrix(rules).items() if winner is row]
    if row.id != FALLBACK_ROW and (review.is_new("conflicts", row) or (incoming and pending)):
        if not won:
            yield "id", "this row decides no pair of requests. It lists none, or a later row has them all"
        elif not any(_can_meet(rules, *pair) for pair in won):
            yield (
                "incoming",
                "what concerns a whole load facility or aggregator meets only others for the same one",
            )
    if row.after_objections and "after_objections" in rules.changed_keys("conflicts", row.id):
        objectable = any(rules.has_event(kind.id, "objection") for kind in pending)
        if not objectable or "terminate" not in (row.earlier, row.same, row.later):
            yield (
                "after_objections",
                "this needs a pending kind that can be objected to, and a verdict of terminate",
            )


def _can_meet(rules: Rulebook, incoming: Kind, pending: Kind) -> bool:
    ours, theirs = (
        contents_of_kind(rules, kind) & {"consumer", "LoadFacility"} for kind in (incoming, pending)
    )
    return "consumer" in ours or ours == theirs


def _cases(rules: Rulebook, kind: Kind) -> Iterator[Facts]:
    """Yields the facts that a transaction of this kind can have."""
    contents, sides = contents_of_kind(rules, kind), sides_of(kind)
    initiators: set[str] = {by for act in acts_of(rules, kind) for by in act.by}
    initiators |= {"DMP" if sender == "DMP" else "supplier" for sender in kind.senders}
    has_a_current_party = "consumer" in contents or "LoadFacility" not in contents
    currents: list[str | None] = [*current_sides_of(kind, contents)] if has_a_current_party else []
    news = sides if "new" in contents and {"consumer", "LoadFacility"} & contents else (None,)
    statuses = ("active", "pending") if "consumer" in contents else ("",)
    return product(
        [kind.id], [*currents, None] if kind.demand_response else currents, news, initiators, statuses
    )


def _tells_nobody(rules: Rulebook, row: Notice, cases: list[Facts]) -> Iterator[tuple[str, str]]:
    has = {
        "current": any(current not in (None, *DEFAULT_SUPPLY) for _, current, *_ in cases),
        "new": any(new not in (None, *DEFAULT_SUPPLY) for _, _, new, *_ in cases),
        "sender": any(initiated in ("supplier", "DMP") for *_, initiated, _ in cases),
        "consumer": any(status for *_, status in cases),
    }
    for role in row.notify:
        if not has[role.removesuffix("*")]:
            yield "notify", f'no request that fits this row has a party "{role}" to tell'
        elif (row.by, role) in (("sender", "sender"), ("objector", "current"), ("objector", "current*")):
            yield "notify", f'"{role}" is the party that terminates here, and that party is never told'


def _notice_faults(review: Review, row: Notice) -> Iterator[tuple[str, str]]:
    rules = review.rules
    if row.by:
        yield "by", '"by" is a key of terminations.yaml, and not of this table'
    if row.message is None:
        yield "message", 'a row needs a "message": Change Pending or Change Complete'
        return
    if not row.notify and review.is_new("notices", row):
        yield (
            "notify",
            'each row adds its parties, so this one does nothing. To stop a notice, give its row "enabled: false"',
        )
    sending = [kind for kind in rules.kinds.values() if does(rules, kind, ACTIONS[row.message])]
    switched_on = row.model_copy(update={"enabled": True})
    cases = [facts for kind in sending for facts in _cases(rules, kind) if fits(switched_on, facts)]
    for kind in row.kinds:
        if rules.kinds[kind] not in sending:
            yield "kinds", f'the lifecycle of "{kind}" never sends a {row.message}'
    if not cases:
        yield "id", UNREACHABLE
        return
    yield from _tells_nobody(rules, row, cases)
    for kind in dict.fromkeys(kind for kind, *_ in cases) if row.message == "Change Pending" else ():
        if not rules.kinds[kind].action_type:
            yield (
                "kinds",
                f'a Change Pending needs an ActionType. Give "{kind}" an "action_type" in kinds.yaml',
            )


def _terminations(review: Review) -> None:
    rules = review.rules
    cases_of: dict[str | None, list[Facts]] = {}
    for kind in rules.kinds.values():
        if rules.has_event(kind.id, "terminate"):
            objector = ["objector"] if rules.has_event(kind.id, "objection") else []
            for facts, by in product(_cases(rules, kind), ["MSSL", *kind.cancelled_by, *objector]):
                if by != "sender" or facts[3] == "supplier":  # A DMP cancels as the consumer.
                    winner = termination_row(rules, facts, by)
                    cases_of.setdefault(winner.id if winner else None, []).append(facts)
    for row, keys in review.changed("terminations", rules.terminations):
        review.refuse_keys(
            "terminations", row, keys, ("message",), "is a key of notices.yaml, and not of this table"
        )
        if row.enabled and keys and row.id not in cases_of:
            review.refuse("terminations", row, "id", f'{UNREACHABLE}, its "by", and the rows before it')
        for key, fault in (
            _tells_nobody(rules, row, cases_of[row.id]) if "notify" in keys and row.id in cases_of else ()
        ):
            review.refuse("terminations", row, key, fault)
    if None in cases_of:
        last = rules.terminations[list(review.shipped.terminations)[-1]]
        key = next(iter(rules.changed_keys("terminations", last.id)), "id")
        review.refuse(
            "terminations",
            last,
            key,
            'this row must go on fitting every case. To tell nobody, use "notify: []"',
        )
