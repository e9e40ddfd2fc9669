"""Plays a walkthrough in a terminal, one scene at a time."""

from collections.abc import Callable

from rich.console import Console, Group
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ebtsim.diagrams.arrows import CONSUMER, MSSL, mark_of
from ebtsim.diagrams.calendar import Weeks
from ebtsim.files.dates import show_day, show_time
from ebtsim.walkthrough.scenes import Walk

WIDEST = 100
STYLES = {"pass": "green", "fail": "red", "late": "yellow", "data": "magenta", "": ""}
CUES = {"say": "", "ask": "Ask the room: ", "answer": "Answer: "}
SIGNS = {"today": "[]", "action": "<>"}
HELP = "Enter or → next    b or ← back    q quit"
# An arrow key comes as an escape sequence on a POSIX terminal, and as two characters on Windows.
BACK = ("b", "p", "\x7f", "\x08", "\x1b[D", "\x1bOD", "\x1b[A", "\x1b[5~", "àK", "\0K", "àH", "àI")
FORWARDS = ("\r", "\n", " ", "n", "\x1b[C", "\x1bOC", "\x1b[B", "\x1b[6~", "àM", "\0M", "àP", "àQ")
QUIT = ("q", "\x1b", "")


def play(walk: Walk, console: Console, next_key: Callable[[], str] | None) -> None:
    """Prints a scene for each key that is pressed. With no `next_key`, as in a pipe, it prints them all."""
    width, index = min(console.width, WIDEST), 0
    console.print(Text(_plain(walk.result.scenario.title), "bold"), width=width)
    if next_key:
        console.print(Text(HELP, "dim"))
    while index < len(walk.scenes):
        console.print(_scene(walk, index), width=width)
        key = next_key() if next_key else FORWARDS[0]
        while next_key and key not in (*BACK, *FORWARDS, *QUIT):
            key = next_key()
        if key in QUIT:
            return
        index = max(0, index - 1) if key in BACK else index + 1


def _scene(walk: Walk, index: int) -> Group:
    scene, definition = walk.scenes[index], walk.result.definition
    names = {found.id: found.name for found in definition.participants} | {MSSL: "MSSL", CONSUMER: "Consumer"}
    heading = Text(f"\n{index + 1} of {len(walk.scenes)}  {show_time(scene.view.now)}", "dim")
    narration = Text.assemble((CUES[scene.voice], "bold"), "\n".join(map(_plain, scene.text.split("\n"))))
    arrows = Table.grid(padding=(0, 2))
    entries = [entry for entry in walk.fresh(index) if entry.kind not in ("clock", "timer", "setting")]
    for entry in entries:
        mark = mark_of(entry, definition)
        ends = dict.fromkeys(names.get(party, party) for party in (mark.source, mark.target))
        told = Text(_plain(mark.label), "bold")
        if mark.detail:
            told.append(f"  {_plain(mark.detail)}", "not bold")
        for reason in entry.reasons if entry.kind != "in" else ():
            told.append(f"\n{_plain(str(reason))}", "not bold")
        dated = [] if entries[0].at.date() == scene.view.now.date() else [show_day(entry.at)]
        arrows.add_row(*dated, Text(_plain(" → ".join(ends))), told, style=STYLES[mark.tone])
    asks_about_a_date = scene.voice == "ask" and scene.view.held and scene.view.weeks.keys
    shown = _calendar(scene.view.weeks) if asks_about_a_date else arrows if entries else None
    return Group(heading, narration, *([Padding(shown, (1, 0, 0, 4), expand=False)] if shown else []))


def _calendar(weeks: Weeks) -> Text:
    """Draws the calendar as text. Days are marked with signs and not colour, which a pipe would lose."""
    lines = ["     " + "".join(f"{name:^5}" for name in ("Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"))]
    legend = ["[ ] today   < > action date"]
    for row in weeks.rows():
        cells = []
        for cell in row or ():
            around = next((SIGNS[style] for style in SIGNS if style in cell.styles), "  ")
            cells.append(f"{around[0]}{cell.date.day:2}{around[1]}{'*' if 'holiday' in cell.styles else ' '}")
            if name := weeks.calendar.holidays.get(cell.date):
                legend.append(f"* {name}, {show_day(cell.date)}")
        lines.append(f"{row[3].date:%b}  {''.join(cells)}" if row else "     ...")
    return Text("\n".join([*lines, *legend]))


def _plain(text: str) -> str:
    """Replaces control characters with spaces, so that a name in a market file cannot drive the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text.strip())
