"""The SQLite file: its schema, its upgrades, and what to say when it fails."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

APPLICATION_ID = int.from_bytes(b"EMVR")

# Entry N takes a store from version N to N + 1. Released entries never change.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        """CREATE TABLE works (
            id TEXT PRIMARY KEY, name TEXT NOT NULL, summary TEXT NOT NULL,
            updated REAL NOT NULL, revision INTEGER NOT NULL, manifest BLOB NOT NULL)""",
        """CREATE TABLE parts (
            work TEXT NOT NULL REFERENCES works ON DELETE CASCADE,
            name TEXT NOT NULL, data BLOB NOT NULL, PRIMARY KEY (work, name))""",
        "CREATE INDEX works_by_time ON works (updated)",
    ),
)


class StoreError(Exception):
    """Saved work cannot be read or written. The message says why, and how to mend it."""


class Database:
    """Each use opens the file anew, so any thread may call, and a restored backup is noticed."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.damaged = False
        self._examined = False

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[sqlite3.Connection]:
        """All or nothing: a failure leaves the file as it was."""
        try:
            self._create()
            with closing(sqlite3.connect(self.path, timeout=15, isolation_level=None)) as link:
                self._prepare(link)
                link.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield link
                link.execute("COMMIT")
        except sqlite3.Error as error:
            raise self._explain(error) from None
        except OSError as error:
            raise StoreError(
                f"The folder {self.path.parent} cannot be used ({error.strerror}). Free some "
                "space there, or set EMVRP_HOME to a folder that you may write to."
            ) from None

    def check(self) -> None:
        """Raise StoreError for a file that cannot be used. Free once it has been found sound."""
        if not self._examined and self.exists():
            with self.transaction():
                pass

    def exists(self) -> bool:
        try:
            return self.path.exists()
        except OSError:
            return True  # opening it will say what is wrong

    def set_aside(self) -> Path:
        """Move a damaged file out of the way, whole, so that a new store can begin."""
        kept = self.path.with_stem(f"{self.path.stem}-damaged-{time.strftime('%Y%m%d-%H%M%S')}")
        try:
            for ending in ("-journal", ""):
                if (file := Path(f"{self.path}{ending}")).exists():
                    file.rename(f"{kept}{ending}")
        except OSError as error:
            raise StoreError(
                f"{self.path} could not be renamed ({error.strerror}). Move it away yourself."
            ) from None
        self.damaged = False
        return kept

    def _create(self) -> None:
        if not self.path.exists():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.touch(mode=0o600)  # it holds the addresses of all the work

    def _prepare(self, link: sqlite3.Connection) -> None:
        link.execute("PRAGMA foreign_keys = ON")
        # Nothing may be written into a damaged file, so the first use reads all of it.
        if not self._examined and link.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise self._damage()
        version = self._version(link)
        self._examined, self.damaged = True, False
        if version == 0:
            link.execute("PRAGMA auto_vacuum = FULL")  # deleting gives the space back
        if version < len(MIGRATIONS):
            link.execute("BEGIN IMMEDIATE")
            for step in MIGRATIONS[self._version(link) :]:
                for statement in step:
                    link.execute(statement)
            link.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            link.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
            link.execute("COMMIT")

    def _version(self, link: sqlite3.Connection) -> int:
        owner, version, entries = link.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) "
            "FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if owner != APPLICATION_ID and (owner or version or entries):
            raise self._damage()
        if version > len(MIGRATIONS):
            raise StoreError(
                f"{self.path} was written by a newer emvrp (store version {version}; this one "
                f"reads up to {len(MIGRATIONS)}), and is left as it is. Upgrade emvrp."
            )
        return int(version)

    def _explain(self, error: sqlite3.Error) -> StoreError:
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
        folder = self.path.parent
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR):
            return self._damage()
        if code == sqlite3.SQLITE_FULL:
            return StoreError(f"The disk that holds {folder} is full. Free some space.")
        if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            return StoreError(f"Another program is using {self.path}. Close it.")
        return StoreError(
            f"{self.path} cannot be used ({error}). Check that the disk is not full, and that "
            "you may write to that folder."
        )

    def _damage(self) -> StoreError:
        self.damaged, self._examined = True, False
        return StoreError(
            f"The file of saved work, {self.path}, is damaged, and is left as it is. "
            "Put a backup in its place, or move it away to start a new one."
        )
