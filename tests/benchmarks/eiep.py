"""Shows how the time to check and convert an exchange file grows with its rows.

Run `python tests/benchmarks/eiep.py [ROWS]`. Each job is timed at a hundredth, a tenth and all of ROWS, in a
process of its own. It reports processor time, so that other work on the machine matters less.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

from ebtsim import eiep
from ebtsim.eiep.values import icp_checksum

EXAMPLES = Path(__file__).parents[2] / "fixtures" / "eiep"
MOST_GROWTH = 1.5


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
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


# A title, what makes the file (or None for the previous job's output), the form to convert to, and errors a row.
JOBS = [
    ("check EIEP8", eiep8, None, 0),
    ("check EIEP12", eiep12, None, 0),
    ("check EIEP12, an error in each row", lambda rows: eiep12(rows, unit=""), None, 1),
    ("check EIEP14A CSV", eiep14a, None, 0),
    ("convert EIEP14A to JSON", eiep14a, "json", 0),
    ("check EIEP14A JSON", None, None, 0),
]


def main(most):
    sizes, missed = (most // 100, most // 10, most), False
    print(f"{'microseconds a row':36}{''.join(f'{rows:>11,}' for rows in sizes)}     growth    peak MB")
    processes = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder, processes.Pool(1, maxtasksperchild=1) as pool:
        for title, make, to, errors in JOBS:
            costs = []
            for rows in sizes:
                path = Path(folder, f"{rows}.{'csv' if make else 'json'}")
                if make:
                    with path.open("w", encoding="utf-8") as file:
                        file.writelines(f"{line}\n" for line in make(rows))
                seconds, peak = pool.apply(timed, (path, to, errors * rows))
                costs.append(seconds / rows * 1e6)
            growth = costs[-1] / costs[-2]
            missed |= growth > MOST_GROWTH
            print(f"{title:36}{''.join(f'{c:11.1f}' for c in costs)}{growth:11.2f}{peak:11,.0f}", flush=True)
    print(
        f"Growth compares the last two sizes: 1 is linear. {'Not all' if missed else 'All'} within {MOST_GROWTH}."
    )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000))
