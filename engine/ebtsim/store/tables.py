"""The database's tables. Changing one, or the JSON of a record, needs a migration and a new FORMAT."""

from sqlalchemy import BigInteger, Index, MetaData, Text
from sqlmodel import Field, SQLModel

FORMAT = 2
VERSION_TABLE = "ebtsim_version"


class Row(SQLModel):
    metadata = MetaData()
    """Separate from SQLModel's default, so that it cannot clash with a program that imports ebtsim."""


class MarketRow(Row, table=True):
    __tablename__ = "markets"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: int | None = Field(default=None, primary_key=True)
    name: str = Field(unique=True, sa_type=Text)
    now: str = Field(sa_type=Text)
    owner: str = Field(sa_type=Text)
    """The process that last took the market's lock. Only the lock says whether it still has it."""
    claim: int = Field(default=0, sa_type=BigInteger, sa_column_kwargs={"server_default": "0"})
    """How many times the market has been taken over. Only the process that knows this may commit."""


class DeletedMarketRow(Row, table=True):
    """A name that a deleted market had, so that the next market of that name can use other ids."""

    __tablename__ = "deleted_markets"

    name: str = Field(primary_key=True, sa_type=Text)
    last_serial: int = Field(sa_type=BigInteger)


class RecordRow(Row, table=True):
    """The core's records, and beside them the definition, the host's settings and the bus's marks."""

    __tablename__ = "records"

    market: int = Field(primary_key=True)
    kind: str = Field(primary_key=True, sa_type=Text)
    key: str = Field(primary_key=True, sa_type=Text)
    """The key as JSON, since PostgreSQL's text cannot hold every character."""
    position: int = Field(sa_type=BigInteger)
    """Records are loaded in the order in which they were first made."""
    value: str = Field(sa_type=Text)


class JournalRow(Row, table=True):
    __tablename__ = "journal"
    __table_args__ = (
        Index("journal_by_transaction", "market", "transaction_id", "number"),
        Index("journal_by_account", "market", "account", "number"),
    )

    market: int = Field(primary_key=True)
    number: int = Field(primary_key=True, sa_type=BigInteger)
    at: str = Field(sa_type=Text)
    kind: str = Field(sa_type=Text)
    cause: int = Field(sa_type=BigInteger)
    party: str = Field(sa_type=Text)
    type: str = Field(sa_type=Text)
    transaction_id: str = Field(sa_type=Text)
    account: str = Field(sa_type=Text)
    state: str = Field(sa_type=Text)
    reasons: str = Field(sa_type=Text)
    """The reasons as JSON, or empty if there are none."""
    reached: str = Field(sa_type=Text)
    """The ids of the rules' rows, separated by spaces."""
    message_id: str = Field(sa_type=Text)
    automatic: bool
    body: str = Field(sa_type=Text)
    raw: bytes | None = None


class OutboxRow(Row, table=True):
    """A message in the journal that has not yet been delivered."""

    __tablename__ = "outbox"

    market: int = Field(primary_key=True)
    number: int = Field(primary_key=True, sa_type=BigInteger)


MARKETS, DELETED, RECORDS, JOURNAL, OUTBOX = (
    Row.metadata.tables[name] for name in ("markets", "deleted_markets", "records", "journal", "outbox")
)
