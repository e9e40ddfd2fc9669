"""Calls a hook: a command or a URL that is given an event as JSON. No shell is involved."""

import http.client
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import urllib.error
import urllib.request
from collections.abc import Callable
from datetime import datetime
from typing import Any

from ebtsim.files import InputError, Problem
from ebtsim.files.dates import show_time
from ebtsim.files.problems import quoted

Hook = Callable[[dict[str, Any]], str]
"""Takes an event, and returns what the command printed or the URL answered. Raises HookError."""

A_PERSON = "ask"
LONGEST_REPLY_BYTES = 65_536
LONGEST_BOOKS_BYTES = 256 * 2**20
COMPLAINT_SHOWN = 300
ANSWERS = {"true": True, "yes": True, "y": True, "false": False, "no": False, "n": False}


class HookError(Exception):
    """A hook failed, or its answer cannot be used. The text leaves out the command or URL, which may be secret."""


def hook(option: str, target: str | None, timeout_seconds: float) -> Hook | None:
    """Makes the hook that an option names, or None if the option was not given."""
    if target is None:
        return None
    if target == A_PERSON and option == "--inspect":
        return ask_a_person
    if target.lower().startswith(("http://", "https://")):
        return lambda event: _post(option, target, event, timeout_seconds)
    try:
        words = (
            [word.strip('"') for word in shlex.split(target, posix=False)]
            if os.name == "nt"
            else shlex.split(target)
        )
    except ValueError as error:
        raise InputError(Problem(f"{option} cannot be split into words: {str(error).lower()}.")) from None
    # Windows starts npm.cmd only by its full name, so the command runs under the name that was found.
    program = shutil.which(words[0]) if words else None
    if program is None:
        kinds = "program or folder" if option == "--books" else "program"
        raise InputError(Problem(f"{option}: there is no {kinds} {quoted(words[0] if words else '')}."))
    return lambda event: _run(option, [program, *words[1:]], event, timeout_seconds)


def says_yes(reply: str) -> bool:
    """Reads an answer to `--inspect`: {"supplies": true}, or a last line of yes or no."""
    for text in (reply, *reply.strip().splitlines()[-1:]):
        try:
            value = json.loads(text)
        except (ValueError, RecursionError):
            value = text
        word = str(value.get("supplies") if isinstance(value, dict) else value).strip().lower()
        if word in ANSWERS:
            return ANSWERS[word]
    raise HookError(
        f'--inspect must answer yes, no or {{"supplies": true}}. It answered {quoted(reply.strip())}.'
    )


def ask_a_person(event: dict[str, Any]) -> str:
    """Puts the event's question at the terminal, until it gets a yes or a no."""
    now = show_time(datetime.fromisoformat(event["now"]))
    while True:
        print(
            f"It is {now} in the market. {event['question']} [yes/no] ", end="", file=sys.stderr, flush=True
        )
        line = sys.stdin.readline()
        if not line:
            raise HookError("Nobody answered the question of --inspect.")
        if line.strip().lower() in ANSWERS:
            return line


def _run(option: str, words: list[str], event: dict[str, Any], timeout_seconds: float) -> str:
    # These are files, since a pipe would be held open by any process that the command leaves running.
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as errors:
        try:
            done = subprocess.run(
                words,
                input=json.dumps(event).encode(),
                stdout=out,
                stderr=errors,
                timeout=timeout_seconds,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise HookError(f"{option} did not finish in {timeout_seconds:g} s.") from None
        except OSError as error:
            raise HookError(f"{option} could not be started: {error.strerror}.") from None
        stream = errors if done.returncode else out
        stream.seek(max(0, stream.seek(0, os.SEEK_END) - _bytes_read(option)))
        reply = stream.read()
    if done.returncode:
        complaint = reply[-LONGEST_REPLY_BYTES:].decode("utf-8", "replace").strip()[-COMPLAINT_SHOWN:]
        raise HookError(f"{option} ended with status {done.returncode}. {complaint}".strip())
    return _text(option, reply)


def _post(option: str, url: str, event: dict[str, Any], timeout_seconds: float) -> str:
    try:
        request = urllib.request.Request(
            url, json.dumps(event).encode(), {"Content-Type": "application/json"}
        )
        with urllib.request.urlopen(request, timeout=timeout_seconds) as response:
            return _text(option, response.read(_bytes_read(option)))
    except urllib.error.HTTPError as error:
        raise HookError(f"{option} answered with status {error.code}.") from None
    except OSError as error:
        raise HookError(f"{option} could not be reached: {getattr(error, 'reason', error)}.") from None
    except (ValueError, http.client.HTTPException) as error:
        raise HookError(f"{option} could not be used ({type(error).__name__}).") from None


def _bytes_read(option: str) -> int:
    return LONGEST_BOOKS_BYTES + 1 if option == "--books" else LONGEST_REPLY_BYTES


def _text(option: str, reply: bytes) -> str:
    if len(reply) > LONGEST_BOOKS_BYTES:
        raise HookError(
            f"{option} answered with more than {LONGEST_BOOKS_BYTES // 2**20} MiB. "
            "Give only the rows of the accounts that the call lists."
        )
    # Windows PowerShell writes UTF-16.
    return reply.decode("utf-16" if reply.startswith(b"\xff\xfe") else "utf-8-sig", "replace").strip()
