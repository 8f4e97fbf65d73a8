"""A workspace as one small JSON document that names its parts.

The store and the project file hold the same two things: this manifest, and those parts.
"""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, cast

from emvrp_core.formats.instance_json import named_matrices
from emvrp_core.formats.versioned_json import check_envelope
from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.workspace.kept import Large
from emvrp_core.workspace.planning import choice
from emvrp_core.workspace.runs.round import Round
from emvrp_core.workspace.runs.run import ENDINGS, Run, Status
from emvrp_core.workspace.scenario import Scenario, clean_name
from emvrp_core.workspace.storage import parts
from emvrp_core.workspace.storage.parts import Part, finite, typed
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


def describe(work: Workspace) -> tuple[bytes, dict[str, Part]]:
    writer, scenarios, current = _Writer(), work.scenarios, work.current
    document = {
        "format": FORMAT,
        "version": VERSION,
        "name": work.name,
        "current": (current if current in scenarios else scenarios[0]).id,
        "values": work.values,
        "preferences": work.preferences.values,
        "scenarios": [writer.scenario(scenario) for scenario in scenarios],
    }
    return json.dumps(document).encode(), writer.parts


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
        reader = _Reader(work, fetch)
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


class _Writer:
    def __init__(self) -> None:
        self.parts: dict[str, Part] = {}

    def scenario(self, scenario: Scenario) -> dict[str, Any]:
        instance, values = scenario.instance, scenario.values
        large = {key: value for key, value in values.items() if isinstance(value, Large)}
        return {
            "id": scenario.id,
            "name": scenario.name,
            "parent": scenario.parent,
            "change": scenario.change,
            "notes": scenario.notes,
            "instance": self._part(instance),
            "matrices": {name: self._part(m) for name, m in named_matrices(instance).items()},
            "values": {key: value for key, value in values.items() if key not in large},
            "large_values": {key: self._part(value) for key, value in large.items()},
            "rounds": [self._round(each) for each in scenario.rounds],
        }

    def _round(self, round: Round) -> dict[str, Any]:
        chosen: dict[str, Any] | None = None
        if (unscored := round.unscored) is not None:
            chosen = {"routes": parts.route_entries(unscored)}
        elif (made := round.choice) and made.adjusted:
            chosen = {"routes": parts.route_entries(made.plan.routes)}
        elif made:
            chosen = {"front": made.front, "index": made.index}
        before = round.picked_before
        return {
            "id": round.id,
            "fingerprint": round.fingerprint,
            "started": round.started,
            "runs": [self._run(run) for run in round.runs],
            "earlier": [self._run(run) for run in round.earlier],
            "chosen": chosen,
            "picked_before": None if before is None else parts.route_entries(before),
        }

    def _run(self, run: Run) -> dict[str, Any]:
        # A run that is still active when this is read again has lost its server.
        status = "interrupted" if run.active else run.status
        return {
            "id": run.id,
            "method": run.method,
            "parameters": run.parameters,
            "constraints": run.constraints,
            "status": status,
            "error": run.error,
            "front": self._part(run.front),
        }

    def _part(self, part: Part | None) -> str | None:
        if part is None:
            return None
        self.parts[name := parts.name_of(part)] = part
        return name


class _Reader:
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
