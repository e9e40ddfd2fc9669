"""The address of a STOMP server, with its login and TLS files."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import parse_qsl, unquote, urlsplit

from ebtsim.files import InputError, Problem, nearest

FORM = "stomp[+ssl]://[user:password@]host[:port]"
DEFAULT_PORTS = {"stomp": 61613, "stomp+ssl": 61614}
TLS_FILES = ("ca", "cert", "key")
OPTIONS = (*TLS_FILES, "vhost")


@dataclass(frozen=True)
class Address:
    """A STOMP server's address. Neither `str` nor `repr` shows the password."""

    host: str
    port: int
    tls: bool = False
    login: str | None = None
    passcode: str | None = field(default=None, repr=False)
    ca: str | None = None
    cert: str | None = None
    key: str | None = None
    vhost: str = "/"

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{'stomp+ssl' if self.tls else 'stomp'}://{host}:{self.port}"

    @classmethod
    def parse(cls, url: str) -> "Address":
        """Reads `--broker`. No error quotes the URL, since a mistyped one can hold the password anywhere."""
        try:
            parts = urlsplit(url.strip())
            port = parts.port
        except ValueError:
            raise _wrong_form() from None
        if parts.scheme not in DEFAULT_PORTS or not parts.hostname:
            raise _wrong_form()
        if parts.path.strip("/") or parts.fragment or "@" in parts.query:
            raise _wrong_form()
        # A `+` in a path is a plus, not a form's space.
        options = dict(parse_qsl(parts.query.replace("+", "%2B"), keep_blank_values=True))
        tls = parts.scheme == "stomp+ssl"
        _check_options(options, tls)
        login, passcode = (
            None if part is None else unquote(part) for part in (parts.username, parts.password)
        )
        return cls(parts.hostname, port or DEFAULT_PORTS[parts.scheme], tls, login, passcode, **options)


def socket_fault(error: Exception) -> str:
    """Returns why a socket failed in the system's own words, such as "address already in use".

    `os.strerror` cannot do this, because it does not know Winsock's codes.
    """
    text = str(getattr(error, "strerror", None) or error)
    # `socket.create_server` and asyncio each add the address, which the caller's message already has.
    text = re.sub(r" \(while attempting .*|^error while attempting .*?\): (\[\w+ \d+\] )?", "", text)
    return (text[:1].lower() + text[1:]).rstrip(".")


def _wrong_form() -> InputError:
    return InputError(
        Problem(
            f"--broker takes embedded, activemq, or a URL of the form {FORM}.",
            detail="ebtsim speaks STOMP to the broker, even where your own client speaks OpenWire or AMQP. "
            'In a password, write "/", "?", "#" and "%" as %2F, %3F, %23 and %25.',
        )
    )


def _check_options(options: dict[str, str], tls: bool) -> None:
    for name, value in options.items():
        if name not in OPTIONS:
            hint = nearest(name, OPTIONS) or f" It takes {', '.join(OPTIONS)}."
            raise InputError(Problem(f'The broker\'s URL has no option "{name}".{hint}'))
        if name in TLS_FILES and not tls:
            raise InputError(Problem(f'The option "{name}" needs a URL that starts with stomp+ssl://.'))
        if name in TLS_FILES and not Path(value).is_file():
            raise InputError(Problem(f"The broker's URL gives {name}={value}, but there is no such file."))
    if "key" in options and "cert" not in options:
        raise InputError(Problem('The broker\'s URL gives "key" without "cert".'))
