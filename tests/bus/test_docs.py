import re
import subprocess
import sys

from tests.support.bus import BETA
from tests.support.parts import ROOT
from tests.support.serving import Serve
from tests.support.waiting import PATIENCE_SECONDS


def test_the_pages_plain_client_completes_a_transfer_and_prints_what_the_page_shows():
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs" / "bus.md").read_text("utf-8"), re.DOTALL))
    with Serve("--market", "standard") as serve:
        code = (
            blocks["python"]
            .replace("61613", str(serve.stomp.port))
            .replace("http://127.0.0.1:8613", serve.url)
        )
        client = subprocess.run(
            [sys.executable, "-c", code], cwd=ROOT, capture_output=True, timeout=PATIENCE_SECONDS, check=False
        )
        assert (client.stdout.decode(), client.stderr.decode()) == (blocks["text"], "")
        assert serve.api("GET", "main/consumers/9301000002")[1]["supplier"] == BETA
        assert serve.api("GET", f"main/transactions/{BETA}:000001")[1]["outcome"] == "completed"
