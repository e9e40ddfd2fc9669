"""The first format."""

from alembic import op
from sqlalchemy import BigInteger, Boolean, Column, Integer, LargeBinary, Text

revision = "1"
down_revision = None


def _texts(*names: str) -> list[Column[str]]:
    return [Column(name, Text, nullable=False) for name in names]


def upgrade() -> None:
    op.create_table(
        "markets",
        Column("id", Integer, primary_key=True),
        Column("name", Text, nullable=False, unique=True),
        *_texts("now", "owner"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "records",
        Column("market", Integer, primary_key=True),
        Column("kind", Text, primary_key=True),
        Column("key", Text, primary_key=True),
        Column("position", BigInteger, nullable=False),
        *_texts("value"),
    )
    op.create_table(
        "journal",
        Column("market", Integer, primary_key=True),
        Column("number", BigInteger, primary_key=True),
        *_texts("at", "kind"),
        Column("cause", BigInteger, nullable=False),
        *_texts("party", "type", "transaction_id", "account", "state", "reasons", "reached", "message_id"),
        Column("automatic", Boolean, nullable=False),
        *_texts("body"),
        Column("raw", LargeBinary),
    )
    op.create_index("journal_by_transaction", "journal", ["market", "transaction_id", "number"])
    op.create_index("journal_by_account", "journal", ["market", "account", "number"])
    op.create_table(
        "outbox", Column("market", Integer, primary_key=True), Column("number", BigInteger, primary_key=True)
    )
