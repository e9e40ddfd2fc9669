"""Turns an `act` step into an input for the market, with its aliases and dates resolved."""

from collections.abc import Callable

from ebtsim import market
from ebtsim.market import Core
from ebtsim.scenario.names import Names, errors_at
from ebtsim.scenario.schema import ActStep, Raw

DATE_ARGUMENTS = ("date", "day", "until")


def act_input(core: Core, names: Names, step: ActStep) -> market.Act:
    resolvers: dict[str, Callable[[str], str]] = {
        "account": names.account,
        "accounts": lambda words: " ".join(map(names.account, words.replace(",", " ").split())),
        "to": names.party,
        "dra": names.party,
        "facility": names.stand_in,
        "transaction": names.transaction,
        **dict.fromkeys(DATE_ARGUMENTS, lambda text: names.moment(core, text).isoformat()),
    }
    arguments = {}
    for name, written in step.arguments.items():
        with errors_at(step, name):
            resolve = resolvers.get(name, str)
            arguments[name] = (
                written.raw if isinstance(written, Raw) else resolve(names.filled(core, written))
            )
    row = core.rulebook.acts.get(step.act)
    return market.Act(step.act, step.by or (row.by[0] if row else "MSSL"), arguments)
