"""Writes the reference pages that come from rules/. `make docs` runs it, and a test fails if they are stale."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from terms import linked
from transitions.extensions import GraphMachine

from ebtsim.files.documents import Document
from ebtsim.market.lifecycle import steps_of
from ebtsim.rule_docs.elements import holds
from ebtsim.rule_docs.tables import Listing, conflict_grid, listings
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.message_types import VERDICT
from ebtsim.scenario.loader import load
from ebtsim.scenario.runner import run
from ebtsim.wire import Codec, Element

DOCS = Path(__file__).parent
MANUAL = "the Market Participant User Manual, version 17.6"
NOT_TRACED = [
    ["Change history", "What each version changed", "Change 1.13, on inactive retailers, is applied."],
    ["1, 2.1", "Overview, and who may do what", "[Who may send what](rules.md#who-may-send-what)"],
    ["2.2", "SonicMQ, certificates and recovery", "Not simulated as described. [The bus](bus.md) stands in."],
    [
        "3, 9.3",
        "Contact by the MSSL's staff after a fault",
        "Not simulated. A missed deadline is journalled.",
    ],
    ["4, 9.4", "Each message's elements", "[Messages](messages.md)"],
    ["5, 6, 9.5", "Packing and layout of data files", "[Data files](data-files.md)"],
    [
        "7, 9.6",
        "Summaries of the messages, and what starts without one",
        "[Acts](rules.md#acts), and the readings",
    ],
    ["8, 9.1, the appendices", "Contacts, terms and diagrams", "Nothing to simulate"],
    ["9.2", "The EMC's manual requests", "[Acts](rules.md#acts)"],
]
VERDICTS = {"reject": "Rejected", "terminate": "Replaces it", "keep": "Both stand"}
CONFLICT_NAMES = {
    "transfer-to-retailer": "transfer to a retailer, or to become a DMP",
    "transfer-to-mssl": "transfer to the MSSL",
    "transfer-to-ebs": "transfer to EBS",
    "non-market-transfer": "transfer from EBS",
    "mssl-disconnection": "voluntary disconnection started by the MSSL",
    "dr-registration": "DR registration",
    "dr-transfer": "DR transfer",
    "load-transfer": "move to another load facility",
    "dr-deregistration": "DR de-registration",
    "facility-transfer": "transfer of its load facility",
    "facility-closure": "closure of its load facility",
    "dra-closure": "closure of its aggregator",
}


def table(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [titles, ["---"] * len(titles), *rows]
    return "\n".join(f"| {' | '.join(cell.replace('*', '&#42;') for cell in line)} |" for line in lines)


def listed(listing: Listing, introduction: str = "") -> str:
    titles = [key.replace("_", " ").capitalize() for key in listing.rows[0]]
    rows = ([f"`{row['id']}`", *list(row.values())[1:]] for row in listing.rows)
    return "\n\n".join(filter(None, [f"## {listing.title}", introduction, table(titles, rows)]))


def page(title: str, *parts: str) -> str:
    notice = "<!-- Written by `make docs`. Edit its source, not this page. -->"
    return linked("\n\n".join([f"# {title}", notice, *parts]) + "\n")


def conflicts(rulebook: Rulebook) -> Iterable[str]:
    """Yields a section for each kind of incoming request."""
    names, grid = conflict_grid(rulebook)
    for incoming in names:
        met: dict[str, list[str]] = {}
        for pending in names:
            if (row := grid[incoming, pending]).id != "silent-pair":
                met.setdefault(row.id, []).append(pending)
        rows = []
        for rule, pending in met.items():
            row = rulebook.conflicts[rule]
            verdicts = [VERDICTS[verdict] for verdict in (row.earlier, row.same, row.later)]
            if row.after_objections:
                late = VERDICTS[row.after_objections].lower()
                verdicts[0] += f". If it is a DR transfer to which the sender may no longer object: {late}"
            source = f"`{rule}`, section {row.section}" + (
                f", reading `{row.reading}`" if row.reading else ""
            )
            rows.append(["<br>".join(map(in_words, pending)), *verdicts, source])
        if rows:
            titles = ["Already pending", "The new date is earlier", "The same", "Later", "Rule"]
            yield f"## {in_words(incoming)}\n\n{table(titles, rows)}"


def in_words(name: str) -> str:
    words = CONFLICT_NAMES.get(name, name.replace("-", " "))
    return words[0].upper() + words[1:]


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


def messages(rulebook: Rulebook, sent_by: str) -> Iterable[str]:
    """Yields a section for each message: its purpose, a sample from a real run, and its elements."""
    result = run(load(DOCS / "message-samples.yaml")[0])
    assert result.failure is None, str(result.failure)
    codec = Codec.of(rulebook)
    first_alike: dict[str, str] = {}
    for type, layout in rulebook.messages.items():
        if layout.sent_by != sent_by:
            continue
        sent = [entry for entry in result.entries if entry.type == type]
        if type == VERDICT:  # Show a pass and a failure.
            samples = [
                next(entry for entry in sent if bool(entry.reasons) == failed) for failed in (False, True)
            ]
        else:
            samples = [entry for entry in sent if sent_by == "MSSL" or not entry.reasons][:1]
        assert samples, f"message-samples.yaml sends no valid {type}"
        facts = [layout.meaning, f"Section {layout.section}."]
        if senders := [
            sender for kind in rulebook.kinds.values() if kind.message == type for sender in kind.senders
        ]:
            facts.append(f"Who may send it: {', '.join(dict.fromkeys(senders))}.")
        if layout.answered_by:
            facts.append(f"The recipient owes a {link(layout.answered_by)}.")
        yield f"### {type}\n\n{' '.join(facts)}"
        yield from (f"```xml\n{shortened(entry.body)}\n```" for entry in samples)
        elements = table(["Element", "Holds", "Meaning"], element_cells(rulebook, codec.roots[type]))
        like = first_alike.setdefault(elements, type)
        yield elements if like == type or not layout.data_file else f"Its elements are those of {link(like)}."


def element_cells(rulebook: Rulebook, parent: Element, path: str = "") -> Iterable[list[str]]:
    for element in parent.children:
        field = None if element.children else rulebook.fields.get(element.name)
        repeats = "It may be repeated, or left out." if element.repeats else ""
        content = "the elements below" if element.children else holds(element)
        yield [f"`{path}{element.name}`", content, f"{field.text if field else ''} {repeats}".strip()]
        yield from element_cells(rulebook, element, f"{path}{element.name}/")


def shortened(body: str) -> str:
    """Cuts the file in a data message down to its first characters."""
    return re.sub(r"(?s)(<!\[CDATA\[.{16}).+?(\]\]>)", r"\1...\2", body).strip()


def link(heading: str) -> str:
    return f"[{heading}](#{heading.lower().replace(' ', '-')})"


def pages() -> dict[str, str]:
    rulebook = Rulebook.load()
    codec = Codec.of(rulebook)
    found = {listing.name: listing for listing in listings(rulebook)}
    return {
        "rules.md": page(
            "The rules",
            f"These tables are everything that the simulated MSSL checks and does. Sections are those of {MANUAL}, "
            "and a reading is one of ebtsim's [readings of the manual](readings.md). `ebtsim rules WORD...` searches "
            "the tables, and `ebtsim rules dates` gives the dates that a request may have today. "
            "[Your own rules](own-rules.md) says how to change a row with `--rules`.",
            listed(
                found["kinds"],
                "Each row is a kind of transaction, or of message about one. A kind with no message starts "
                "with an [act](#acts), or is started by the MSSL.",
            ),
            listed(
                found["validations"],
                "Checks run in stages, one for each error code, in the order below. The reply lists every error "
                "from the first stage that fails. [Conflicts](conflicts.md) are the last stage.",
            ),
            listed(
                found["periods"],
                "How long each party has to do something. A period ends at 23:59:59 on its last day.",
            ),
            listed(
                found["notices"],
                "Every row that fits a request adds the parties in its last column. From and To are the consumer's "
                "current and new supplier or aggregator. The EMC counts as DMP when it supplies, and as DDRA when "
                "it aggregates. An empty cell fits anything.",
            ),
            listed(
                found["terminations"],
                "The first row that fits a cancelled request says who gets a Transaction Terminated Notification. "
                "A party with a star is told only if it was sent a Change Pending. The consumer is told outside "
                "the message system.",
            ),
            listed(
                found["acts"],
                "An **act** is something that happens without a message. Make it happen with `Market.act`, a "
                "scenario's `act` step, or the API's `/acts` route. Arguments in brackets may be left out.",
            ),
        ),
        "conflicts.md": page(
            "Conflicts",
            "What happens when a new request arrives for a consumer that already has one pending. Find the "
            "heading for the new request, then the row for the pending one. The outcome depends on whether the "
            "new request's action date is earlier than the pending one's, the same, or later.",
            table(
                ["Outcome", "Meaning"],
                [
                    [
                        VERDICTS["reject"],
                        "The new request fails with FAILED MULTIPLE TRANSACTION VALIDATION.",
                    ],
                    [
                        VERDICTS["terminate"],
                        "The new request passes, and the pending one is terminated. If it is already too late to "
                        "cancel the pending one, the new request is rejected instead.",
                    ],
                    [VERDICTS["keep"], "The new request passes, and each takes effect on its own date."],
                ],
            ),
            "For a pair that is not listed, the manual has no rule, and both stand (`silent-pair`). Two dates are "
            "the same if they are on one day, unless both requests are timed to the half hour, as closures and "
            f"disconnections are. Sections are those of {MANUAL}, and a reading is one of ebtsim's "
            "[readings of the manual](readings.md).",
            *conflicts(rulebook),
        ),
        "lifecycles.md": page(
            "Lifecycles",
            "The states that each [kind of transaction](rules.md#who-may-send-what) goes through, from its request "
            "to its end. Each arrow is labelled with the id of its row in `rules/lifecycles.yaml`.",
            listed(found["states"]),
            *lifecycles(rulebook),
        ),
        "readings.md": page(
            "Readings of the manual",
            f"A reading, on this page, is ebtsim's decision on a point where {MANUAL}, is silent, contradicts "
            "itself or is misprinted. None of them has been compared with the real system.",
            "A reading with values is a switch, and In force is its default. Set it under `readings:` in a market "
            "file, or with `--reading ID=VALUE`. A rejection that rests on a reading names it.",
            listed(found["readings"]._replace(title="Readings")),
        ),
        "messages.md": page(
            "Messages",
            "Every message that a participant and the MSSL exchange, with a sample and its elements. The samples "
            f"come from running [one scenario](message-samples.yaml). Sections are those of {MANUAL}.",
            "\n".join(
                [
                    "- A message's heading below is its type, which goes in the header `X-JMS-TYPE`.",
                    "- Send every element, in the order shown, with no attributes. One that may hold nothing is "
                    "still there, empty.",
                    "- A body may be text, or bytes in any declared encoding. An XML declaration, a DOCTYPE, a byte "
                    "order mark, comments, CDATA and indentation are all optional.",
                    "- `ebtsim check FILE` says what is wrong with a message, `ebtsim rules ActionDate` looks up "
                    "an element, and `ebtsim rules dtd TYPE` prints a message's DTD.",
                    "- In a sample, the file inside `Data` is cut short. [Data files](data-files.md) describes it.",
                ]
            ),
            table(
                ["Sent by", "Types"],
                (
                    [
                        name,
                        ", ".join(
                            link(row.id) for row in rulebook.messages.values() if row.sent_by == sender
                        ),
                    ]
                    for name, sender in (("A participant", "participant"), ("The MSSL", "MSSL"))
                ),
            ),
            "## What participants send",
            *messages(rulebook, "participant"),
            "## What the MSSL sends",
            *messages(rulebook, "MSSL"),
            "## Invoices",
            "The file in an Invoice Data message is one of these XML documents. A star means any number.",
            *(
                f"### {name}\n\n{layout.meaning} Section {layout.section}.\n\n```dtd\n{codec.dtd(name)}```"
                for name, layout in codec.layouts.items()
                if name not in rulebook.messages
            ),
        ),
        "manual-coverage.md": manual_coverage(),
    }


def manual_coverage() -> str:
    def cells(row: dict) -> list[str]:
        rules = ", ".join(f"`{name.partition(':')[2]}`" for name in row.get("rules", []))
        links = ", ".join(f"[{name}](../scenarios/{name}.yaml)" for name in row.get("scenarios", []))
        departs = row.get("departs") and f"**Not followed.** {row['departs']}"
        return [row["step"], row["says"], rules, links, " ".join(filter(None, [departs, row.get("note")]))]

    parts = Document.read(DOCS / "manual-coverage.yaml").data
    titles = ["Step", "What it asks", "Rules", "Scenarios", "Notes"]
    departures = (
        [f"{part['section']}, step {row['step']}", row["says"], row["departs"]]
        for part in parts
        for row in part["rows"]
        if "departs" in row
    )
    return page(
        "The manual, step by step",
        f"Each step and validation bullet of sections 3 and 9.3 of {MANUAL}, with the rules that carry it out and "
        "the scenarios that show it. The list, `manual-coverage.yaml`, was made from the manual alone, so that a gap "
        "in the rules would show. Tests check that a row's scenarios reach its rules, and break its checks with the "
        "type of message that the row is about. They cannot check that a row sums up the manual rightly.",
        "A reading is one of ebtsim's [readings of the manual](readings.md), and a switch is one that you can set. SE "
        "and CE are the party types that a supplier and a DMP send. The usual tests on an acknowledgement are those "
        "of section 3.1, step 3, which the manual repeats each time.",
        "## What is not followed",
        table(["Section", "What it asks", "What ebtsim does"], departures),
        "## What this page does not trace",
        table(["Section", "Subject", "What ebtsim has of it"], NOT_TRACED),
        *(
            f"## {part['section']} {part['title']}\n\n{table(titles, map(cells, part['rows']))}"
            for part in parts
        ),
    )


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).write_text(text, encoding="utf-8", newline="\n")
