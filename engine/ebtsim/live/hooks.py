"""`--trigger`, `--inspect` and `--after-move`: a command or a URL that is given JSON. No shell is involved."""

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
from typing import Any

from ebtsim.files import InputError, Problem
from ebtsim.files.problems import quoted

Hook = Callable[[dict[str, Any]], str]
"""Gives what was printed or returned. Raises HookError."""

A_PERSON = "ask"
LONGEST_REPLY_BYTES = 65_536
COMPLAINT_SHOWN = 300
ANSWERS = {"true": True, "yes": True, "y": True, "false": False, "no": False, "n": False}


class HookError(Exception):
    """Its text never holds the command or the URL, which may hold a secret."""


def hook(option: str, target: str | None, timeout_seconds: float) -> Hook | None:
    if target is None:
        return None
    if target == A_PERSON and option == "--inspect":
        return _ask
    if target.lower().startswith(("http://", "https://")):
        return lambda event: _post(option, target, event, timeout_seconds)
    try:
        words = (
            [word.strip('"') for word in shlex.split(target, posix=False)]
            if os.name == "nt"
            else shlex.split(target)
        )
    except ValueError as error:
        raise InputError(Problem(f"{option} cannot be split into words: {str(error).lower()}")) from None
    if not words or not shutil.which(words[0]):
        raise InputError(Problem(f"{option}: there is no program {quoted(words[0] if words else '')}"))
    return lambda event: _run(option, words, event, timeout_seconds)


def says_yes(reply: str) -> bool:
    """An inspector's answer: {"supplies": true}, or a last line of yes or no."""
    for text in (reply, *reply.strip().splitlines()[-1:]):
        try:
            value = json.loads(text)
        except ValueError:
            value = text
        word = str(value.get("supplies") if isinstance(value, dict) else value).strip().lower()
        if word in ANSWERS:
            return ANSWERS[word]
    raise HookError(
        f'--inspect must answer yes, no or {{"supplies": true}}, and answered {quoted(reply.strip())}'
    )


def _run(option: str, words: list[str], event: dict[str, Any], timeout_seconds: float) -> str:
    # Files, since a pipe would be held open by any process that the command leaves running.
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
            raise HookError(f"{option} did not finish in {timeout_seconds:g} s") from None
        except OSError as error:
            raise HookError(f"{option} could not be started: {error.strerror}") from None
        stream = errors if done.returncode else out
        stream.seek(max(0, stream.seek(0, os.SEEK_END) - LONGEST_REPLY_BYTES))
        text = stream.read().decode("utf-8-sig", "replace").strip()
    if done.returncode:
        raise HookError(f"{option} ended with status {done.returncode}. {text[-COMPLAINT_SHOWN:]}".strip())
    return text


def _post(option: str, url: str, event: dict[str, Any], timeout_seconds: float) -> str:
    try:
        request = urllib.request.Request(
            url, json.dumps(event).encode(), {"Content-Type": "application/json"}
        )
        with urllib.request.urlopen(request, timeout=timeout_seconds) as response:
            return str(response.read(LONGEST_REPLY_BYTES).decode("utf-8-sig", "replace"))
    except urllib.error.HTTPError as error:
        raise HookError(f"{option} answered with status {error.code}") from None
    except OSError as error:
        raise HookError(f"{option} could not be reached: {getattr(error, 'reason', error)}") from None
    except (ValueError, http.client.HTTPException) as error:
        raise HookError(f"{option} could not be used ({type(error).__name__})") from None


def _ask(event: dict[str, Any]) -> str:
    while True:
        print(f"{event['question']} [yes/no] ", end="", file=sys.stderr, flush=True)
        line = sys.stdin.readline()
        if not line:
            raise HookError("nobody answered --inspect's question")
        if line.strip().lower() in ANSWERS:
            return line
