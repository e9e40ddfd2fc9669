"""How the time to check and convert an exchange file grows with its rows. Each job has a process of its own."""

import tempfile
import time
from pathlib import Path

from ebtsim import eiep
from ebtsim.eiep.values import icp_checksum
from tests.benchmarks.measuring import Figure, in_own_process

EXAMPLES = Path(__file__).parents[2] / "fixtures" / "eiep"
SIZES = 1_000_000, 100_000


def eiep8(rows):
    yield f"HDR,STCHG,TUIE,KEAN,16/03/2026,08:45:10,1,{rows}"
    for n in range(rows // 2):
        icp = f"{n:010}KN{icp_checksum(f'{n:010}KN')}"
        yield f"DET,P,{icp},RESLOW,01/04/2026,63,1,1"
        yield f"DET,R,{icp},M{n},1,UN,24,RESLOW-ANY,01/04/2026"


def eiep12(rows, unit="$/kWh"):
    yield f"HDR,PRICE,11,KEAN,KEAN,27/01/2026,09:05:00,1,{rows}"
    for n in range(rows):
        year = 2000 + n % 10
        yield f"DET,KEAN,01/04/{year},31/03/{year + 1},C{n // 100},V,X,UN,24,P{n // 10},{unit},0.{n:06},ICP"


def eiep14a(rows):
    opening = (EXAMPLES / "eiep14a.csv").read_text(encoding="utf-8").splitlines()[:18]
    yield opening[0].replace(",27,", f",{rows + len(opening)},")
    yield from opening[1:]
    for n in range(rows // 5):
        yield f"PLAN,P{n},Plan {n},2026-04-01,,,N,ON_TIME"
        yield f"TARIFF,F{n},KEA_HOMES,DAILY,2.{n:06},UNTIL_MARCH"
        yield f"TARIFF,F{n},KEA_HOMES,DAILY,3.{n:06},FROM_APRIL"
        yield f"TARIFF,D{n},KEA_HOMES,DAY,0.{n:06},"
        yield f"TARIFF,N{n},KEA_HOMES,NIGHT,0.{n:06},"


def timed(path, to, errors):
    eiep.check(EXAMPLES / "eiep14a.csv")  # loads the tables, whose fixed cost would flatter the growth
    start = time.process_time()
    result = eiep.convert(path, to) if to else eiep.check(path)
    seconds = time.process_time() - start
    report = result.report if to else result
    assert (len(report.errors), report.warnings) == (errors, [])
    if to:
        path.with_suffix(f".{to}").write_bytes(result.text.encode())
    return seconds


# A title, what makes the file (or None for the previous job's output), the form to convert to, and errors a row.
JOBS = [
    ("check EIEP8", eiep8, None, 0),
    ("check EIEP12", eiep12, None, 0),
    ("check EIEP12, an error in each row", lambda rows: eiep12(rows, unit=""), None, 1),
    ("check EIEP14A CSV", eiep14a, None, 0),
    ("convert EIEP14A to JSON", eiep14a, "json", 0),
    ("check EIEP14A JSON", None, None, 0),
]


def growth():
    """The cost of a row in a file, against that in one a tenth as long."""
    with tempfile.TemporaryDirectory() as folder:
        for title, make, to, errors in JOBS:
            costs = []
            for rows in SIZES:
                path = Path(folder, f"{rows}.{'csv' if make else 'json'}")
                if make:
                    with path.open("w", encoding="utf-8") as file:
                        file.writelines(f"{line}\n" for line in make(rows))
                costs.append(in_own_process(timed, path, to, errors * rows) / rows * 1e6)
            yield Figure(title, *costs, "µs", 1.5)
