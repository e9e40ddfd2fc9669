"""Opens a SQLite or PostgreSQL database of markets, after checking that ebtsim can use it."""

from contextlib import closing, suppress

from sqlalchemy import Connection, func, inspect, select, text
from sqlalchemy.exc import DatabaseError

from ebtsim.files import InputError, Problem
from ebtsim.store.dialects import dialect_of
from ebtsim.store.interface import Owned
from ebtsim.store.sql_store import HIDDEN, SqlStore, as_store_error
from ebtsim.store.tables import DELETED, FORMAT, MARKETS, VERSION_TABLE


class SqlDatabase:
    def __init__(self, db: str) -> None:
        """Makes or upgrades the tables. A newer or a foreign database is refused before anything is written."""
        self._dialect = dialect_of(db)
        self.name = self._dialect.name
        try:
            with as_store_error(self.name):
                if unfitness := self._dialect.unfitness():
                    raise self._refusal(*unfitness)
                with self._dialect.engine.connect() as connection:
                    if self._format(connection) < FORMAT:
                        self._migrate(connection)
            for name in {name.partition(HIDDEN)[0] for name in self._all_names() if HIDDEN in name}:
                with suppress(Owned), closing(self.store(name)) as store:
                    store.take_name()  # which removes a market that a crash left half made or half deleted
        except BaseException:
            self.close()
            raise

    def names(self) -> list[str]:
        return [name for name in self._all_names() if HIDDEN not in name]

    def deleted(self, prefix: str) -> dict[str, int]:
        matching = select(DELETED).where(func.substr(DELETED.c.name, 1, len(prefix)) == prefix)
        with as_store_error(self.name), self._dialect.engine.connect() as connection:
            return {row.name: row.last_serial for row in connection.execute(matching)}

    def spare_connections(self) -> int | None:
        with as_store_error(self.name):
            return self._dialect.spare_connections()

    def store(self, name: str) -> SqlStore:
        return SqlStore(self._dialect, name)

    def close(self) -> None:
        self._dialect.engine.dispose()

    def _all_names(self) -> list[str]:
        with as_store_error(self.name), self._dialect.engine.connect() as connection:
            return list(connection.scalars(select(MARKETS.c.name)))

    def _format(self, connection: Connection) -> int:
        try:
            tables = inspect(connection).get_table_names()
        except DatabaseError as error:
            if getattr(error.orig, "sqlite_errorname", "") == "SQLITE_NOTADB":
                raise self._refusal("is not a SQLite database") from None
            raise
        if not tables:
            return 0
        if VERSION_TABLE not in tables:
            raise self._refusal(f"holds another program's tables, such as {min(tables)}")
        version = str(connection.scalar(text(f"SELECT version_num FROM {VERSION_TABLE}")))
        if not version.isdecimal() or int(version) > FORMAT:
            raise self._refusal(
                f"is in format {version}, and this ebtsim reads up to format {FORMAT}", "Upgrade ebtsim."
            )
        return int(version)

    def _migrate(self, connection: Connection) -> None:
        from alembic import command
        from alembic.config import Config

        self._dialect.lock_schema(connection)
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", "ebtsim.store:migrations")
        command.upgrade(config, "head")
        connection.commit()

    def _refusal(self, why: str, remedy: str = "Give ebtsim a database of its own.") -> InputError:
        return InputError(Problem(f"{self.name} {why}. It has not been touched. {remedy}"))
