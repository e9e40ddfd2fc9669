"""ebtsim plays the MSSL in Singapore's Electronic Business Transaction system.

The names here are its Python interface. The packages beneath are internal, `ebtsim.eiep` aside.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ebtsim.files import InputError
    from ebtsim.market import Message, Reason, Refused
    from ebtsim.python_api import Market

__all__ = ["InputError", "Market", "Message", "Reason", "Refused"]

_HOMES = {"InputError": "files", "Market": "python_api"}


def __getattr__(name: str) -> Any:
    """Imports on first use, so that a command loads only what it needs."""
    if name not in __all__:
        raise AttributeError(f"module 'ebtsim' has no attribute {name!r}")
    return getattr(import_module(f"ebtsim.{_HOMES.get(name, 'market')}"), name)
