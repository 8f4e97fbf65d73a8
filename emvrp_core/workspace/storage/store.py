"""Workspaces in and out of the database."""

import sqlite3
import time
import zlib
from collections.abc import Collection, Mapping
from typing import NamedTuple

from emvrp_core.model.errors import InputError
from emvrp_core.model.units import count_text
from emvrp_core.workspace.storage import manifest, restoring
from emvrp_core.workspace.storage.database import Database, StoreError
from emvrp_core.workspace.storage.parts import MATRIX_ENDING, Part, to_bytes
from emvrp_core.workspace.work import Workspace


class DeletedElsewhere(StoreError):
    pass


class SavedWork(NamedTuple):
    """A line in the list of saved work."""

    id: str
    name: str
    summary: str
    updated: float


class WorkStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def entries(self, among: Collection[str] | None) -> list[SavedWork]:
        only = "" if among is None else f"WHERE id IN ({', '.join('?' * len(among))})"
        query = f"SELECT id, name, summary, updated FROM works {only} ORDER BY updated DESC"
        return [SavedWork(*row) for row in self._rows(query, *(among or ()))]

    def revision(self, id: str) -> int | None:
        rows = self._rows("SELECT revision FROM works WHERE id = ?", id)
        return rows[0][0] if rows else None

    def save(self, work: Workspace) -> None:
        document, parts = manifest.describe(work)
        # Packing is the slow step, so it is done before the other writers have to wait.
        with self._database.transaction() as link:
            missing = parts.keys() - _part_names(link, work.id)
        packed = {name: _pack(name, parts[name]) for name in missing}
        with self._database.transaction(write=True) as link:
            _write_work(link, work, zlib.compress(document))
            _write_parts(link, work.id, parts, packed)
        work.revision += 1

    def load(self, work: Workspace) -> bool:
        """Fill an empty workspace with what is saved under its id, if anything is."""
        if not self._database.exists():
            return False
        with self._database.transaction() as link:
            query = "SELECT name, revision, manifest FROM works WHERE id = ?"
            row = link.execute(query, (work.id,)).fetchone()
            parts = dict(link.execute("SELECT name, data FROM parts WHERE work = ?", (work.id,)))
        if row is None:
            return False
        name, work.revision, document = row
        source = f"The saved work '{name}'"
        try:
            document = zlib.decompress(document)
            restoring.restore(work, document, lambda part: zlib.decompress(parts[part]), source)
        except (restoring.Damaged, zlib.error, TypeError):
            raise StoreError(
                f"{source} is damaged, and is left as it is. Open a project file of it, or put "
                f"a backup in the place of {self._database.path}."
            ) from None
        except InputError as error:
            raise StoreError(str(error)) from None
        return True

    def delete(self, id: str) -> None:
        with self._database.transaction(write=True) as link:
            link.execute("DELETE FROM works WHERE id = ?", (id,))

    def _rows(self, query: str, *values: str) -> list[tuple]:
        if not self._database.exists():
            return []
        with self._database.transaction() as link:
            return link.execute(query, values).fetchall()


def _write_work(link: sqlite3.Connection, work: Workspace, document: bytes) -> None:
    present = link.execute("SELECT 1 FROM works WHERE id = ?", (work.id,)).fetchone()
    if work.revision and not present:
        raise DeletedElsewhere("This work was deleted meanwhile, in another emvrp dashboard.")
    written = link.execute(
        """INSERT INTO works (id, name, summary, updated, revision, manifest)
        VALUES (:id, :name, :summary, :updated, :revision + 1, :manifest)
        ON CONFLICT (id) DO UPDATE SET name = :name, summary = :summary, updated = :updated,
            revision = :revision + 1, manifest = :manifest WHERE revision = :revision""",
        {
            "id": work.id,
            "name": work.name,
            "summary": _summary(work),
            "updated": time.time(),
            "revision": work.revision,
            "manifest": document,
        },
    )
    if not written.rowcount:
        raise StoreError(
            "This work was changed meanwhile by another emvrp dashboard. Reload the page to "
            "continue with that version."
        )


def _write_parts(
    link: sqlite3.Connection, id: str, parts: Mapping[str, Part], packed: Mapping[str, bytes]
) -> None:
    present = _part_names(link, id)
    for name in present - parts.keys():
        link.execute("DELETE FROM parts WHERE work = ? AND name = ?", (id, name))
    for name in parts.keys() - present:
        data = packed.get(name) or _pack(name, parts[name])
        link.execute("INSERT INTO parts (work, name, data) VALUES (?, ?, ?)", (id, name, data))


def _part_names(link: sqlite3.Connection, id: str) -> set[str]:
    return {name for (name,) in link.execute("SELECT name FROM parts WHERE work = ?", (id,))}


def _pack(name: str, part: Part) -> bytes:
    # Matrices hardly shrink, but zlib's checksum still shows damage to them.
    return zlib.compress(to_bytes(part), 0 if name.endswith(MATRIX_ENDING) else 1)


def _summary(work: Workspace) -> str:
    scenario, scenarios = work.current, len(work.scenarios)
    latest = scenario.fronts or [run.front for run in scenario.runs if run.front]
    counts = {
        "stop": len(scenario.instance.customers),
        "plan": sum(len(front.plans) for front in latest),
        "scenario": scenarios if scenarios > 1 else 0,
    }
    return ", ".join(count_text(count, noun) for noun, count in counts.items() if count)
