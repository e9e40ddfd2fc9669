import pytest

from tests.support.console import Visitor, serving, standard


@pytest.fixture(scope="module")
def _server():
    with serving() as server:
        yield server


@pytest.fixture
def markets(_server):
    """With the standard market as `main`, on Mon 14 April 2025."""
    markets, _ = _server
    markets.create("main", standard())
    yield markets
    for name in markets.names():
        markets.delete(name)


@pytest.fixture
def web(_server, markets):
    _, web = _server
    yield web
    web.app.state.certification = None


@pytest.fixture
def visitor(web):
    with Visitor(web.url) as visitor:
        yield visitor
