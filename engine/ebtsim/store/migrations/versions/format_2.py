"""Adds the claim that fences off a market's earlier owners, and the table of deleted markets.

Records gain fields in this format too. Each has a default, so the stored ones need no change.
"""

from alembic import op
from sqlalchemy import BigInteger, Column, Text

revision = "2"
down_revision = "1"


def upgrade() -> None:
    op.add_column("markets", Column("claim", BigInteger, nullable=False, server_default="0"))
    op.create_table(
        "deleted_markets",
        Column("name", Text, primary_key=True),
        Column("last_serial", BigInteger, nullable=False),
    )
