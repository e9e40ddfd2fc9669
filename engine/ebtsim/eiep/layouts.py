"""Loads the tables in rules/eiep: each protocol's records and fields, and the rules with their clauses."""

from functools import cache, cached_property
from typing import Literal

from ebtsim.files import shipped
from ebtsim.files.documents import Document, Strict

Form = Literal["csv", "json"]
Severity = Literal["error", "warning"]
FieldType = Literal[
    "text", "code", "number", "identifier", "icp", "uuid", "pair",
    "DD/MM/YYYY", "YYYY-MM-DD", "HH:MM", "HH:MM:SS", "instant", "instant-or-time",
]  # fmt: skip


class Field(Strict):
    key: str
    also: str | None = None
    name: str
    type: FieldType = "text"
    required: Literal["always", "in-csv", "with-detail"] | None = None
    size: int | None = None
    """The most characters or, of a number, the most digits before the point."""
    decimals: int = 0
    signed: bool = False
    most: int | None = None
    codes: tuple[str, ...] = ()
    alone: tuple[str, ...] = ()
    """Codes that cannot be combined with others."""
    many: Literal["list", "either"] | None = None
    """Spaces separate the values in CSV. JSON has a list or, with "either", may have the same text."""
    prose: bool = False
    """Free text, which keeps the spaces around it when it is converted."""
    unique: bool = False
    refers: str | None = None

    def carried(self, value: str) -> str:
        return value if self.prose else value.strip()

    @cached_property
    def is_numeric(self) -> bool:
        return self.type == "number" or (bool(self.codes) and all(code.isdigit() for code in self.codes))


class Kind(Strict):
    """A kind of record."""

    tag: str
    name: str
    clause: str
    parent: str | None = None
    list: str = ""
    """The key under which its parent holds it in JSON."""
    needs: tuple[str, ...] = ()
    fields: tuple[Field, ...]

    @cached_property
    def positions(self) -> dict[str, int]:
        return {field.key: position for position, field in enumerate(self.fields)}

    @cached_property
    def spellings(self) -> dict[str, int]:
        """Maps each JSON key, in capitals, to the position of its field."""
        return {key.upper(): n for n, f in enumerate(self.fields) for key in (f.key, f.also) if key}


class AttributeCode(Strict):
    on: tuple[str, ...]
    values: tuple[str, ...] = ()
    dated: bool = False


class Layout(Strict):
    name: str
    file_type: str
    versions: tuple[int, ...] = ()
    counts: dict[Form, str] = {"csv": "DET", "json": "DET"}  # noqa: RUF012 - pydantic copies it
    """What the header counts: "lines", or the records with this tag."""
    records: tuple[Kind, ...]
    attributes: dict[str, AttributeCode] = {}  # noqa: RUF012

    @cached_property
    def by_tag(self) -> dict[str, list[Kind]]:
        """Lists the kinds of record for each tag. Those that share one differ by the code in their first field."""
        return {kind.tag: [k for k in self.records if k.tag == kind.tag] for kind in self.records}

    @cached_property
    def lists(self) -> dict[str, dict[str, list[Kind]]]:
        """For each tag, the JSON lists that such a record holds, and the kinds in each."""
        return {
            tag: {kind.list: self.by_tag[kind.tag] for kind in self.records if kind.parent == tag}
            for tag in self.by_tag
        }


class Rule(Strict):
    severity: Severity
    once: bool = False
    loses: bool = False
    holds: str
    clauses: dict[str, str]


@cache
def layouts() -> tuple[Layout, ...]:
    files = sorted((shipped("rules") / "eiep").glob("eiep*.yaml"))
    return tuple(Document.read(file).validate(Layout) for file in files)


@cache
def rules() -> dict[str, Rule]:
    return Document.read(shipped("rules") / "eiep" / "checks.yaml").validate(dict[str, Rule])
