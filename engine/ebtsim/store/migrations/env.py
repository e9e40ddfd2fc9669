"""Alembic runs this, on the connection and inside the transaction that `store.database` gives it."""

from alembic import context

from ebtsim.store.tables import VERSION_TABLE

context.configure(connection=context.config.attributes["connection"], version_table=VERSION_TABLE)
context.run_migrations()
