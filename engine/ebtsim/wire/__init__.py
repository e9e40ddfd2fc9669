"""Reads and writes the XML of messages, as rules/messages.yaml and rules/fields.yaml define it."""

from ebtsim.wire.codec import Codec
from ebtsim.wire.elements import Element, Fault, Fields, read_day, read_time, write_time
from ebtsim.wire.reading import Parsed
from ebtsim.wire.text import as_text

__all__ = ["Codec", "Element", "Fault", "Fields", "Parsed", "as_text", "read_day", "read_time", "write_time"]
