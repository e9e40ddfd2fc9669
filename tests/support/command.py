"""The `ebtsim` command, in this process."""

import io
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import pytest

from ebtsim.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str


def ebtsim(*arguments):
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2))
    with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as ended:
        main([str(argument) for argument in arguments])
    return Ran(ended.value.code, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())
