"""Writes the reference pages that come from rules/. `make docs` runs it, and a test fails if they are stale."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from transitions.extensions import GraphMachine

from ebtsim.files.documents import Document
from ebtsim.market.lifecycle import steps_of
from ebtsim.rule_docs.tables import Listing, conflict_grid, listings
from ebtsim.rulebook import Rulebook
from ebtsim.wire import Codec

DOCS = Path(__file__).parent
MANUAL = "the Market Participant User Manual, version 17.6"


def table(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [titles, ["---"] * len(titles), *rows]
    return "\n".join(f"| {' | '.join(cell.replace('*', '&#42;') for cell in line)} |" for line in lines)


def listed(listing: Listing, introduction: str = "") -> str:
    titles = [key.replace("_", " ").capitalize() for key in listing.rows[0]]
    rows = ([f"`{row['id']}`", *list(row.values())[1:]] for row in listing.rows)
    return "\n\n".join(filter(None, [f"## {listing.title}", introduction, table(titles, rows)]))


def page(title: str, *parts: str) -> str:
    return (
        "\n\n".join(
            [f"# {title}", "<!-- Written by `make docs`. Edit its source, not this page. -->", *parts]
        )
        + "\n"
    )


def conflict_matrix(rulebook: Rulebook) -> str:
    names, grid = conflict_grid(rulebook)

    def cell(incoming: str, pending: str) -> str:
        row = grid[incoming, pending]
        return (
            "·"
            if row.id == "silent-pair"
            else "".join(v[0].upper() for v in (row.earlier, row.same, row.later))
        )

    numbers = [str(number) for number in range(1, len(names) + 1)]
    rows = (
        [f"{n}. {name}", *(cell(name, other) for other in names)]
        for n, name in zip(numbers, names, strict=True)
    )
    return table(["Incoming ↓, pending →", *numbers], rows)


def state_diagram(rulebook: Rulebook, kind: str) -> str:
    steps = steps_of(rulebook, kind)
    machine = GraphMachine(
        states=[
            state.replace("-", "_") for state in dict.fromkeys(["received", *(row.to for row, _ in steps)])
        ],
        transitions=[
            {"trigger": row.id, "source": source.replace("-", "_"), "dest": row.to.replace("-", "_")}
            for row, sources in steps
            for source in sources
        ],
        initial="received",
        auto_transitions=False,
        graph_engine="mermaid",
    )
    lines = machine.get_graph().draw(None).splitlines()
    arrows = [line.rstrip() for line in lines if "-->" in line]
    return "\n".join(["```mermaid", "stateDiagram-v2", *arrows, "```"])


def lifecycles(rulebook: Rulebook) -> Iterable[str]:
    alike: dict[str, list[str]] = {}
    for kind in rulebook.kinds.values():
        if not kind.follows:
            alike.setdefault(state_diagram(rulebook, kind.id), []).append(kind.id)
    return (f"## {', '.join(kinds)}\n\n{diagram}" for diagram, kinds in alike.items())


def dtds(rulebook: Rulebook) -> Iterable[str]:
    codec = Codec.of(rulebook)
    alike: dict[str, list[str]] = {}
    for name in codec.layouts:
        alike.setdefault(codec.dtd(name), []).append(name)
    return (f"### {', '.join(names)}\n\n```dtd\n{dtd}```" for dtd, names in alike.items())


def pages() -> dict[str, str]:
    rulebook = Rulebook.load()
    found = {listing.name: listing for listing in listings(rulebook)}
    return {
        "rules.md": page(
            "The rules",
            f"Sections are those of {MANUAL}. `ebtsim rules WORD...` searches these tables as they are in force, "
            "and `ebtsim rules dates` gives today's date windows. [Architecture](architecture.md) says how to "
            "change one with `--rules`.",
            listed(found["kinds"]),
            listed(
                found["validations"],
                "A failure lists the errors of the first code, in this order, that has any.",
            ),
            listed(found["periods"], "A period ends at 23:59:59 on its last day."),
            listed(
                found["notices"], "The EMC counts as DMP when it supplies, and as DDRA when it aggregates."
            ),
            listed(
                found["terminations"],
                "The first row that fits applies. A starred party is told only if it had a Change Pending.",
            ),
            listed(
                found["acts"],
                "What happens off the bus: `Market.act`, a scenario's `act`, or the API's `/acts`.",
            ),
        ),
        "conflicts.md": page(
            "Conflicts",
            "What happens when a request meets a pending one for the same consumer. The three letters are for an "
            "incoming date that is earlier, the same and later: **R**eject the incoming request, **T**erminate the "
            "pending one, or **K**eep both. A dot is `silent-pair`: the manual has no rule, and both are kept. "
            "Where the pending request is too near to be cancelled, T becomes R.",
            conflict_matrix(rulebook),
            listed(found["conflicts"]._replace(title="Rows")),
        ),
        "lifecycles.md": page(
            "Lifecycles",
            "Each arrow is a row of `rules/lifecycles.yaml`.",
            listed(found["states"]),
            *lifecycles(rulebook),
        ),
        "readings.md": page(
            "Readings of the manual",
            f"How ebtsim reads {MANUAL}, where it is silent, contradicts itself or is misprinted. None of this has "
            "been compared with the real system. D is the day of receipt, and B(n) the nth business day after it.",
            "A reading with values is a switch: set it under `readings:` in a market file, or with "
            "`--reading ID=VALUE`. A rejection that rests on a reading names it.",
            listed(found["readings"]),
        ),
        "messages.md": page(
            "Messages",
            "The id is the header `X-JMS-TYPE`. A body may be text or bytes in any declared encoding, with or without "
            "a declaration, DOCTYPE, BOM, comments, CDATA or indentation. Its elements must be exactly those of its "
            "DTD. `ebtsim check FILE` says what is wrong with one.",
            listed(found["messages"]._replace(title="Types")),
            "## DTDs",
            "`ebtsim rules dtd TYPE` prints one.",
            *dtds(rulebook),
        ),
        "manual-coverage.md": manual_coverage(),
    }


def manual_coverage() -> str:
    def cells(row: dict) -> list[str]:
        rules = ", ".join(f"`{name.partition(':')[2]}`" for name in row.get("rules", []))
        links = ", ".join(f"[{name}](../scenarios/{name}.yaml)" for name in row.get("scenarios", []))
        return [row["step"], row["says"], rules, ". ".join(filter(None, [links, row.get("note")]))]

    titles = ["Step", "What it asks", "Rules", "Scenarios"]
    return page(
        "The manual, step by step",
        f"Each step and validation bullet of sections 3 and 9.3 of {MANUAL}, with what covers it. The list, "
        "`manual-coverage.yaml`, was made from the manual alone, so that a gap in the rules would show.",
        *(
            f"## {part['section']} {part['title']}\n\n{table(titles, map(cells, part['rows']))}"
            for part in Document.read(DOCS / "manual-coverage.yaml").data
        ),
    )


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).write_text(text, encoding="utf-8", newline="\n")
