"""`ebtsim example`: copies an example participant, and prints the commands that run it."""

import shlex
import shutil
import subprocess
import sys
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ebtsim.files import InputError, Problem, shipped

app = typer.Typer()

RETAILER = "9300000001"
HOOKS = ("--trigger", "--inspect", "--books", "--restart")
HOOK_URL = "http://127.0.0.1:8700"
BUILD_FOLDERS = {"__pycache__", "target"}

COMMANDS = """\
1. Write the accounts that the test uses, and start the retailer. It waits for the MSSL.

    ebtsim certify --as {id} --round 1 --prepare accounts.csv
    {start}

2. In a second terminal, in the same folder, certify it. Then open report.html.

    ebtsim certify --as {id} --round 1 {broker}{hooks} --html report.html
"""
JAVA_START = f"""\
mvn -q package -DskipTests
    java -jar target/retailer.jar --id {RETAILER} --accounts accounts.csv"""
JAVA_NOTES = """
3. Run its JUnit tests, each of which has a market of its own.

    mvn test

It needs Java 17 or later, Maven and ActiveMQ Classic. On Debian or Ubuntu:

    apt-get install default-jdk-headless maven activemq
"""


class Language(StrEnum):
    PYTHON = "python"
    JAVA = "java"


@app.command("example")
def example(
    language: Annotated[
        Language,
        typer.Argument(metavar="python|java", help="Python on STOMP, or Java on JMS.", case_sensitive=False),
    ],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put it. No file is overwritten.")],
) -> None:
    """Copy an example participant, with the commands that run it.

    Examples:
      ebtsim example python my-retailer
      ebtsim example java my-retailer
    """
    commands = _commands(language)
    files = _shipped_files(language) | {Path("README.md"): f"# An example retailer\n\n{commands}".encode()}
    if language == Language.JAVA:
        files[Path("holidays.txt")] = _holidays().encode()
    if folder.exists() and not folder.is_dir():
        raise InputError(Problem(f"{folder} is a file. Name a folder to copy the example to."))
    if taken := [str(name) for name in files if (folder / name).exists()]:
        message = f"{folder} already has {', '.join(taken)}. Nothing was copied: choose another folder."
        raise InputError(Problem(message))
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    typer.echo(f"Copied the {language.title()} example to {folder}. Its README.md has these steps too.\n")
    typer.echo(f"    cd {_quoted(str(folder))}\n\n{commands}", nl=False)


def example_folder(language: Language) -> Path:
    return shipped("fixtures") / "participants" / language


def _shipped_files(language: Language) -> dict[Path, bytes]:
    source = example_folder(language)
    names = (path.relative_to(source) for path in sorted(source.rglob("*")) if path.is_file())
    return {name: (source / name).read_bytes() for name in names if BUILD_FOLDERS.isdisjoint(name.parts)}


def _commands(language: Language) -> str:
    hooks = " ".join(f"{hook} {HOOK_URL}" for hook in HOOKS)
    if language == Language.JAVA:
        broker = "--broker activemq:61616 "
        return COMMANDS.format(id=RETAILER, start=JAVA_START, broker=broker, hooks=hooks) + JAVA_NOTES
    start = f"{_python()} run.py --id {RETAILER} --role MPR --accounts accounts.csv"
    return COMMANDS.format(id=RETAILER, start=start, broker="", hooks=hooks)


def _python() -> str:
    """Returns the command for ebtsim's own Python, which has the libraries that the example needs."""
    on_path = shutil.which("python")
    is_ours = on_path is not None and Path(on_path).parent == Path(sys.executable).parent
    return "python" if is_ours else _quoted(sys.executable)


def _quoted(word: str) -> str:
    return subprocess.list2cmdline([word]) if sys.platform == "win32" else shlex.quote(word)


def _holidays() -> str:
    """Returns Singapore's public holidays, one on each line, since Java has no calendar of them."""
    from ebtsim.rulebook.calendar import Calendar

    return "".join(f"{day}\n" for day in Calendar.around(date.today().year).holidays)
