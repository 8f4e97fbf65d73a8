"""A workspace as one small JSON document that names its parts.

The store and the project file hold the same two things: this manifest, and those parts.
"""

import json
from typing import Any

from emvrp_core.formats.instance_json import named_matrices
from emvrp_core.workspace.kept import Large
from emvrp_core.workspace.runs.round import Round
from emvrp_core.workspace.runs.run import Run
from emvrp_core.workspace.scenario import Scenario
from emvrp_core.workspace.storage import parts
from emvrp_core.workspace.storage.parts import Part
from emvrp_core.workspace.storage.versions import (
    FORMAT,
    VERSION,
)
from emvrp_core.workspace.work import Workspace


def describe(work: Workspace) -> tuple[bytes, dict[str, Part]]:
    writer, scenarios, current = _ManifestWriter(), work.scenarios, work.current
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


class _ManifestWriter:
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
