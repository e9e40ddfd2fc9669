"""Runs the benchmarks: `python -m tests.benchmarks [ROW...]`. Exits 1 if a target is missed or not measured."""

import argparse
import os
import platform
import sys

from tests.benchmarks import (
    console,
    data_files,
    eiep,
    growth,
    peers,
    scale,
    serving,
    standing,
    transfers,
    usage_file,
)

ROWS = {
    "memory": transfers.memory,
    "sqlite": transfers.sqlite,
    "launch": serving.launch,
    "round-trip": serving.round_trip,
    "neighbours": standing.neighbours,
    "year": standing.year,
    "population": scale.population,
    "csv": scale.accounts,
    "exit": scale.retailers_exit,
    "usage": usage_file.usage,
    "few-meters": data_files.few_meters,
    "month-12": data_files.twelfth_month,
    "filler": data_files.filler,
    "console": console.lists,
    "eiep": eiep.growth,
    "growth": growth.growth,
}
LINE = "{:<11}{:<54}{:>11}{:>11}{:>7}  {:<21}{}"


def shown(value, unit):
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f} {unit}"


def report(row):
    """Prints a row's figures as they come, and gives how many fall short."""
    missed = 0
    try:
        for figure in ROWS[row]():
            values = (shown(value, figure.unit) for value in (figure.ours, figure.baseline))
            ratio, verdict = f"{figure.ours / figure.baseline:.2f}", "met" if figure.met else "MISSED"
            print(LINE.format(row, figure.title, *values, ratio, figure.target, verdict), flush=True)
            missed += not figure.met
    except peers.Missing as why:
        print(f"{row:<11}NOT MEASURED: {why}", flush=True)
        missed += 1
    return missed


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}; default: all")
    rows = parser.parse_args().rows or list(ROWS)
    if unknown := [row for row in rows if row not in ROWS]:
        parser.error(f"there is no row {unknown[0]}. The rows are {', '.join(ROWS)}.")
    print(
        f"Python {platform.python_version()} on {platform.system()} {platform.machine()}, "
        f"{os.cpu_count()} processors, load average {os.getloadavg()[0]:.1f}\n"
    )
    print(LINE.format("row", "work", "ours", "baseline", "ratio", "target", ""))
    missed = sum(map(report, rows))
    print(f"\nTargets missed or not measured: {missed}." if missed else "\nEvery target is met.")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
