"""Each command's --help is plain, and ends with examples that the command accepts."""

import re
import shlex
from typing import Annotated

import pytest
import typer

from ebtsim.cli import COMMANDS, _application
from ebtsim.cli.help_page import grouped
from ebtsim.cli.options import option
from tests.support.command import ebtsim

PAGES = ["", *COMMANDS, "eiep check", "eiep convert"]


def test_the_help_lists_every_command_with_a_whole_sentence():
    listed = ebtsim("--help").out.partition("Commands:")[2].partition("Examples:")[0]
    assert re.findall(r"^  (\w+) ", listed, re.MULTILINE) == list(COMMANDS)
    assert "..." not in listed


@pytest.mark.parametrize("command", PAGES)
def test_the_help_shows_no_python_type_or_range(command):
    status, out, _ = ebtsim(*command.split(), "--help")
    assert status == 0
    assert re.findall(r"list\[|<[a-zA-Z]+>|[<>]=|\{[A-Z]+\}|\b(?:TEXT|INTEGER|None)\b", out) == []


@pytest.mark.parametrize("command", PAGES)
def test_the_help_ends_with_examples_whose_options_exist(command):
    examples = ebtsim(*command.split(), "--help").out.partition("\nExamples:\n")[2]
    calls = [shlex.split(line, comments=True) for line in examples.replace("\\\n", "").splitlines()]
    calls = [words[1:] for words in calls if words[:1] == ["ebtsim"]]
    assert any(words[: len(command.split())] == command.split() for words in calls)
    for words in calls:
        called = typer.main.get_command(_application(COMMANDS))
        while hasattr(called, "commands"):
            called = called.commands[words.pop(0)]
        known = {"--help", *(flag for param in called.params for flag in param.opts)}
        assert {word for word in words if word.startswith("--")} <= known


def test_options_are_listed_under_their_headings_and_none_is_lost(capsys):
    app = typer.Typer(add_completion=False, rich_markup_mode=None)

    @app.command(cls=grouped({"Reports": "--json --html"}))
    def command(
        html: Annotated[str | None, option("FILE", "A page.")] = None,
        port: Annotated[int, option("N", "The port.", min=0, max=65535)] = 80,
        json: Annotated[str | None, option("FILE", "JSON.")] = None,
    ):
        """Does it."""

    app(["--help"], standalone_mode=False)
    assert capsys.readouterr().out.partition("Does it.\n\n")[2].splitlines() == [
        "Reports:",
        "  --json FILE  JSON.",
        "  --html FILE  A page.",
        "",
        "Other options:",
        "  --port N  The port. Default: 80.",
        "  --help    Show this message and exit.",
    ]
