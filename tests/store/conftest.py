import pytest


@pytest.fixture(params=["sqlite", "postgres"])
def db(request, tmp_path):
    """The `--db` of an empty database of each kind."""
    if request.param == "sqlite":
        return str(tmp_path / "markets 100%.db")
    return request.getfixturevalue("postgres").new_database()
