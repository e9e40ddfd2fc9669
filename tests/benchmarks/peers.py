"""WireMock and mountebank, each with one XML stub that copies five fields. Only the benchmarks use them."""

import json
import shutil
import subprocess
from pathlib import Path

FOLDER = Path(__file__).parents[2] / "build" / "peers"
VERSIONS = {"wiremock": "3.13.2", "mountebank": "2.9.1"}
COPIED = ("TransactionId", "AccountNumber", "NewSupplierId", "UserId", "ActionDate")
PATH = "/messages"


class Missing(Exception):
    """This machine cannot run the peers."""


def install():
    if lacking := [program for program in ("java", "node", "npm") if not shutil.which(program)]:
        raise Missing(f"the peers need {' and '.join(lacking)}")
    if all((FOLDER / "node_modules" / name).is_dir() for name in VERSIONS):
        return
    FOLDER.mkdir(parents=True, exist_ok=True)
    packages = [f"{name}@{version}" for name, version in VERSIONS.items()]
    command = ["npm", "install", "--prefix", FOLDER, "--ignore-scripts", "--no-audit", "--no-fund", *packages]
    if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode:
        raise Missing("npm could not install the peers")


def reply(placeholder):
    return f"<ChangePending>{''.join(f'<{name}>{placeholder(name)}</{name}>' for name in COPIED)}</ChangePending>"


def wiremock(folder, port, _):
    """Its journal and its log are off, which is its fastest setting."""
    response = {
        "body": reply(lambda name: f"{{{{xPath request.body '/ConsumerTransfer/{name}/text()'}}}}"),
        "transformers": ["response-template"],
    }
    stub = {"request": {"method": "POST", "url": PATH}, "response": response}
    (folder / "mappings").mkdir()
    (folder / "mappings" / "stub.json").write_text(json.dumps(stub), encoding="utf-8")
    (jar,) = (FOLDER / "node_modules" / "wiremock" / "build").glob("*.jar")
    quiet = ["--no-request-journal", "--disable-request-logging", "--disable-banner"]
    return ["java", "-jar", jar, "--bind-address", "127.0.0.1", "--port", port, "--root-dir", folder, *quiet]


def mountebank(folder, port, other_port):
    """Its log is off, and it keeps connections open, which it does not by default."""
    copies = [
        {
            "from": "body",
            "into": f"${{{name}}}",
            "using": {"method": "xpath", "selector": f"/ConsumerTransfer/{name}"},
        }
        for name in COPIED
    ]
    response = {
        "is": {"body": reply(lambda name: f"${{{name}}}"), "headers": {"Connection": "keep-alive"}},
        "behaviors": [{"copy": copy} for copy in copies],
    }
    stub = {"predicates": [{"equals": {"method": "POST", "path": PATH}}], "responses": [response]}
    imposter = {"protocol": "http", "host": "127.0.0.1", "port": port, "stubs": [stub]}
    settings = folder / "imposters.json"
    settings.write_text(json.dumps({"imposters": [imposter]}), encoding="utf-8")
    program = FOLDER / "node_modules" / "mountebank" / "bin" / "mb"
    quiet = ["--nologfile", "--loglevel", "error", "--noParse"]
    return [
        "node",
        program,
        "start",
        "--host",
        "127.0.0.1",
        "--port",
        other_port,
        "--configfile",
        settings,
        *quiet,
    ]
