"""A workspace from its manifest and parts, which may be damaged, older or newer."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, cast

from emvrp_core.formats.versioned_json import check_envelope
from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.workspace import choice
from emvrp_core.workspace.runs.round import Round
from emvrp_core.workspace.runs.run import ENDINGS, Run, Status
from emvrp_core.workspace.scenario import Scenario, clean_name
from emvrp_core.workspace.storage import parts
from emvrp_core.workspace.storage.parts import finite, typed
from emvrp_core.workspace.storage.versions import (
    FORMAT,
    VERSION,
    NewerPart,
    adopt_fuel_factors,
    upgraded,
)
from emvrp_core.workspace.work import MAX_SCENARIOS, Workspace


class Damaged(Exception):
    """The manifest or one of its parts is not as it was written."""


def restore(work: Workspace, manifest: bytes, fetch: Callable[[str], bytes], source: str) -> None:
    """Fill an empty workspace. `fetch` gives a part by its name; `source` is for messages."""
    with _checked(source):
        document = json.loads(manifest)
    check_envelope(document, FORMAT, VERSION, source)
    with _checked(source):
        document = upgraded(document)
        work.name = clean_name(typed(document["name"], str))
        work.values = typed(document["values"], dict)
        work.preferences.values = typed(document["preferences"], dict)
        reader = _ManifestReader(work, fetch)
        if not 0 < len(document["scenarios"]) <= MAX_SCENARIOS:
            raise ValueError("it holds no scenarios, or too many")
        for entry in document["scenarios"]:
            work.scenarios += (reader.scenario(entry),)
            if document["version"] == 1:
                adopt_fuel_factors(work.scenarios[-1])
        work.current = work.scenario(document["current"]) or work.scenarios[0]
    work.touched = True


@contextmanager
def _checked(source: str) -> Iterator[None]:
    try:
        yield
    except NewerPart as part:
        raise InputError(
            f"{source} was written by a newer emvrp (it holds {part}), and is left as it is. "
            "Upgrade emvrp to open it."
        ) from None
    except KeyError as error:
        raise Damaged(f"{error!s:.80} is missing") from None
    except (ValueError, TypeError, IndexError, OverflowError, RecursionError) as error:
        raise Damaged(f"{error!s:.200}".splitlines()[0].rstrip(".")) from None


class _ManifestReader:
    def __init__(self, work: Workspace, fetch: Callable[[str], bytes]) -> None:
        self._work, self._fetch = work, fetch
        self._read: dict[str, Any] = {}

    def scenario(self, entry: Any) -> Scenario:
        work, id, parent = self._work, typed(entry["id"], str), entry["parent"]
        # Parents come before their variants, which rules out a circle.
        if work.scenario(id) or (not work.scenario(parent) if work.scenarios else parent):
            raise ValueError("its scenarios do not form a tree")
        instance = self._instance(entry)
        return Scenario(
            work,
            work.free_name(typed(entry["name"], str)),
            instance,
            notes=tuple(typed(note, str) for note in entry["notes"]),
            parent=parent,
            change=typed(entry["change"], str),
            rounds=tuple(self._round(each) for each in entry["rounds"]),
            values=typed(entry["values"], dict)
            | self._parts("value", entry["large_values"], parts.read_value),
            id=id,
        )

    def _instance(self, entry: Any) -> Instance:
        matrices = self._parts("matrix", entry["matrices"], parts.read_matrix)
        return self._part("instance", entry["instance"], lambda b: parts.read_instance(b, matrices))

    def _round(self, entry: Any) -> Round:
        round = Round(
            typed(entry["fingerprint"], str),
            tuple(map(self._run, entry["runs"])),
            finite(entry["started"]),
            id=typed(entry["id"], str),
            earlier=tuple(map(self._run, entry["earlier"])),
        )
        if entry["picked_before"] is not None:
            round.picked_before = tuple(parts.read_routes(entry["picked_before"]))
        chosen = typed(entry["chosen"] or {}, dict)
        if "index" in chosen:
            front, index = typed(chosen["front"], int), typed(chosen["index"], int)
            round.choice = choice.at(round.fronts, front, index)
        elif chosen:
            round.unscored = tuple(parts.read_routes(chosen["routes"]))
        return round

    def _run(self, entry: Any) -> Run:
        if entry["status"] not in ENDINGS:
            raise ValueError("a run has an unknown status")
        run = Run(typed(entry["method"], str), id=typed(entry["id"], str))
        run.parameters = typed(entry["parameters"], dict)
        run.constraints = {k: typed(v, str) for k, v in typed(entry["constraints"], dict).items()}
        for number in run.parameters.values():
            finite(number)
        if entry["front"] is not None:
            front: Front = self._part("front", entry["front"], parts.read_front)
            unfinished = entry["status"] == "interrupted" and front.proven
            run.front = replace(front, proven=False) if unfinished else front
        run.end(cast(Status, entry["status"]), typed(entry["error"], str))
        return run

    def _parts(self, kind: str, names: Any, read: Callable[[bytes], Any]) -> dict[str, Any]:
        return {key: self._part(kind, name, read) for key, name in typed(names, dict).items()}

    def _part(self, kind: str, name: Any, read: Callable[[bytes], Any]) -> Any:
        if not typed(name, str).startswith(f"{kind}-"):
            raise ValueError(f"{name!r:.40} is not the name of a {kind}")
        if name not in self._read:
            self._read[name] = part = read(self._fetch(name))
            parts.name_of(part, known=name)
        return self._read[name]
