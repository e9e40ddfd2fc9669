"""Fuzzes one target with atheris: `python -m tests.fuzz TARGET FOLDER [-runs=N ...]`.

FOLDER keeps the corpus between runs, and gets any input that fails. Further flags are libFuzzer's.
"""

import random
import re
import sys
import warnings
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["ebtsim"]):
    from tests.fuzz.seeds import furnish, seeds
    from tests.fuzz.targets import TARGETS

AWKWARD = [
    *(
        "",
        " ",
        "~",
        "[]",
        "{}",
        "[[]]",
        "{a: b}",
        "[a, b]",
        '""',
        "true",
        "$x",
        "${x}",
        "${",
        "&amp;",
        "<a/>",
    ),
    *("0", "-1", "1e999", "1e-999", "nan", "inf", "9" * 30, "9" * 4400, "0" * 4400 + "1", "²", "٣", "１２"),
    *("0001-01-01", "9999-12-31", "00010101", "89991231", "89991231235959", "10000101000000", "31/12/9999"),
    *("01/01/0001", "24:00", "23:59:60", "+9999bd", "-9999w", "İ", "ß", "\ufeff", "\u2028", "😀", "x" * 300),
]
_WORD = re.compile(rb'[^\s<>,:;"{}\[\]]+|(?<=>)[^<>\n]+(?=<)')


def mutator(good):
    """Changing bytes at random seldom gets past a text format's syntax, so most changes are of words or lines."""
    words = sorted({word for seed in good for word in _WORD.findall(seed)})
    lines = sorted({line for seed in good for line in seed.splitlines(keepends=True)})
    awkward = [word.encode() for word in AWKWARD]

    def mutate(data, longest, seed):
        chance = random.Random(seed)
        way = chance.randrange(8)
        if way < 4 and (found := list(_WORD.finditer(data))):
            start, end = chance.choice(found).span()
            return (data[:start] + chance.choice(awkward if way < 2 else words) + data[end:])[:longest]
        if way < 6 and (own := data.splitlines(keepends=True)):
            at = chance.randrange(len(own))
            own[at : at + chance.randrange(2)] = [
                chance.choice([b"", chance.choice(own), chance.choice(lines)])
            ]
            return b"".join(own)[:longest]
        return atheris.Mutate(data, longest)

    return mutate


def main(name, folder, *flags):
    corpus, scratch = Path(folder, "corpus"), Path(folder, "scratch")
    for each in (corpus, scratch):
        each.mkdir(parents=True, exist_ok=True)
    furnish(scratch)
    good = seeds(name)
    for number, seed in enumerate(good):
        (corpus / f"seed-{number}").write_bytes(seed)
    warnings.simplefilter("ignore")
    usual = [f"-artifact_prefix={folder}/", "-max_len=16384", "-timeout=120", "-print_final_stats=1"]
    arguments = [sys.argv[0], str(corpus), *usual, *flags]
    atheris.Setup(arguments, lambda data: TARGETS[name](data, scratch), custom_mutator=mutator(good))
    atheris.Fuzz()


if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[1] not in TARGETS:
        sys.exit(f"{__doc__}\nThe targets are {', '.join(TARGETS)}.")
    main(*sys.argv[1:])
