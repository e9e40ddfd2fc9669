"""schemathesis finds no server error in the API that /openapi.json describes."""

import subprocess
import sys

import pytest

from ebtsim.host import MarketRegistry
from ebtsim.web.server import WebServer
from tests.support.serving import TRANSFER, standard

# Left to itself it would name markets that do not exist, and get no further than 404.
CONFIG = """
[[operations]]
include-method = ["GET", "POST", "PATCH"]
parameters = { "path.market" = "main" }
"""


@pytest.mark.parametrize(
    ("examples", "phases"),
    [(8, "examples,fuzzing"), pytest.param(150, "examples,coverage,fuzzing", marks=pytest.mark.prove)],
)
def test_no_request_makes_a_server_error(examples, phases, tmp_path):
    (tmp_path / "schemathesis.toml").write_text(CONFIG, encoding="utf-8")
    with MarketRegistry.start(db=str(tmp_path / "m.db")) as markets, WebServer(markets) as web:
        host = markets.create("main", standard())
        host.submit(TRANSFER).result()
        options = (
            f"--max-examples {examples} --phases {phases} --seed 1 --generation-database none --no-color"
        )
        checks = "not_a_server_error,response_schema_conformance"
        program = ("-c", "from schemathesis.cli import schemathesis; schemathesis()")
        run = subprocess.run(
            [
                sys.executable,
                *program,
                "run",
                f"{web.url}/openapi.json",
                "--checks",
                checks,
                *options.split(),
            ],
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        print(run.stdout)
        assert run.returncode == 0, run.stderr
        assert host.last_number > 4 + examples
