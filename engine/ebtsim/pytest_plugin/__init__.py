"""The pytest plugin: markets as fixtures, and scenario files as tests.

pytest loads this in every run, wherever ebtsim is installed. So the engine is imported only by a test that
uses it, and a YAML file is judged by its text alone.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from ebtsim.pytest_plugin.markets import MemoryMarket, ServedMarket

SNIFFED_BYTES = 1 << 20
STEPS = re.compile(rb"^(steps|include) *:", re.MULTILINE)
OF_THIS_MARKET = re.compile(
    rb"^market *:|\b(send|expect) *: *[\"']?"
    rb"((Validation|Transaction) Acknowledgement|Change (Pending|Complete)|Consumer Transfer)"
    rb"|\bcheck *:[\s{]*(consumer|transaction) *:",
    re.MULTILINE,
)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("ebtsim").addoption(
        "--ebtsim-start", metavar="DATE", help="start there every market and scenario that fixes no start"
    )


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        "ebtsim(market='standard', start=None, readings=None, rules=None, freeze=False): "
        "sets up the fixtures ebt_market and ebt_server",
    )


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix.lower() not in (".yaml", ".yml") or not _is_scenario(file_path):
        return None
    if _is_a_part(file_path, parent.config.rootpath) and not parent.session.isinitpath(file_path):
        return None
    from ebtsim.pytest_plugin.scenarios import ScenarioFile

    return ScenarioFile.from_parent(parent, path=file_path)


@pytest.fixture
def ebt_market(request: pytest.FixtureRequest) -> "Iterator[MemoryMarket]":
    """An `ebtsim.Market` of this test's own. `@pytest.mark.ebtsim(...)` sets it up."""
    from ebtsim.pytest_plugin.markets import in_memory

    with in_memory(_settings(request), request.path.parent) as market:
        yield market


@pytest.fixture
def ebt_server(request: pytest.FixtureRequest) -> "Iterator[ServedMarket]":
    """A market of this test's own, behind a STOMP endpoint on a free port."""
    from ebtsim.pytest_plugin.markets import on_a_socket

    with on_a_socket(_settings(request), request.path.parent) as market:
        yield market


def _settings(request: pytest.FixtureRequest) -> dict[str, Any]:
    """Merges a test's marks. For each setting, the test's own prevails over its class's and its module's."""
    settings = {"start": request.config.getoption("--ebtsim-start")}
    for mark in reversed(list(request.node.iter_markers("ebtsim"))):
        settings |= dict(zip(("market", "start"), mark.args, strict=False), **mark.kwargs)
    return settings


def _text(path: Path) -> bytes:
    """Returns the start of a file so that its ASCII can be searched, be it saved as UTF-8 or UTF-16."""
    try:
        with path.open("rb") as file:
            return file.read(SNIFFED_BYTES).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    except OSError:
        return b""


def _is_scenario(path: Path) -> bool:
    text = _text(path)
    return bool(STEPS.search(text) and OF_THIS_MARKET.search(text))


def _is_a_part(path: Path, root: Path) -> bool:
    """Says whether a file is only part of a scenario: it is named with a first underscore, or untitled and included."""
    names = path.relative_to(root).parts if path.is_relative_to(root) else (path.name,)
    if any(name.startswith("_") for name in names):
        return True
    if re.search(rb"^title *:", _text(path), re.MULTILINE):
        return False
    mention = re.compile(rb"\binclude *:[^\n]*(?<![\w.-])" + re.escape(path.name.encode()))
    neighbours = [*path.parent.glob("*.y*ml"), *path.parent.parent.glob("*.y*ml")]
    return any(mention.search(_text(other)) for other in neighbours)
