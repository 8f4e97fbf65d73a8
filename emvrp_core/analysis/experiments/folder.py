"""An experiment on disk: experiment.json, a file in instances/ a case, and one in runs/ a run."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from emvrp_core.analysis.experiments.design import Case, Contender, Experiment, Task
from emvrp_core.analysis.experiments.runs import Record, Snapshot
from emvrp_core.analysis.metrics import Point
from emvrp_core.formats.instance_json import instance_from_json, instance_to_json
from emvrp_core.formats.versioned_json import check_envelope, document_text, parse_document
from emvrp_core.formats.writing import write_file
from emvrp_core.model.errors import InputError

DESIGN_FORMAT, RUN_FORMAT, VERSION = "emvrp-experiment", "emvrp-run", 1
_DAMAGE = (KeyError, TypeError, ValueError, AttributeError, OverflowError, OSError)


class Folder:
    """Runs stay when the design changes, so a larger experiment reuses those of a smaller one."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._design = path / "experiment.json"

    def save_design(self, experiment: Experiment) -> None:
        self._make_room()
        cases = []
        for case in experiment.cases:
            fingerprint = case.instance.fingerprint
            write_file(self._instance_file(fingerprint), instance_to_json(case.instance))
            cases.append({"name": case.name, "group": case.group, "instance": fingerprint})
        design = {
            "seeds": experiment.seeds,
            "reference_per_seed": experiment.reference_per_seed,
            "contenders": [asdict(contender) for contender in experiment.contenders],
            "cases": cases,
        }
        write_file(self._design, _text(DESIGN_FORMAT, design))

    def load_design(self) -> Experiment | None:
        if not self._design.is_file():
            return None
        with self._reading_design():
            design = _document(self._design)
            check_envelope(design, DESIGN_FORMAT, VERSION, self._design.name)
            return Experiment(
                tuple(self._case(entry) for entry in design["cases"]),
                tuple(Contender(**entry) for entry in design["contenders"]),
                int(design["seeds"]),
                bool(design["reference_per_seed"]),
            )

    def save_run(self, task: Task, record: Record) -> None:
        asked = task.settings
        about = {
            "instance": {"name": task.instance.name, "fingerprint": task.instance.fingerprint},
            "method": asked.method,
            "options": dict(asked.options),
            "iterations": asked.iterations,
            "time_limit": asked.time_limit,
        }
        snapshots = [snapshot._asdict() for snapshot in record.snapshots]
        document = about | vars(record) | {"snapshots": snapshots}
        write_file(self._run_file(task), _text(RUN_FORMAT, document))

    def load_runs(self, experiment: Experiment) -> dict[str, Record]:
        """By task key. A damaged run counts as not made."""
        loaded = {task.key: self._load_run(self._run_file(task)) for task in experiment.tasks}
        return {key: record for key, record in loaded.items() if record}

    def _load_run(self, path: Path) -> Record | None:
        try:
            entry = _document(path)
        except _DAMAGE:
            return None
        if isinstance(entry, dict) and entry.get("format") == RUN_FORMAT:
            check_envelope(entry, RUN_FORMAT, VERSION, path.name)
            with suppress(*_DAMAGE):
                return _record(entry)
        return None

    def _case(self, entry: Any) -> Case:
        path = self._instance_file(entry["instance"])
        instance = instance_from_json(path.read_text("utf-8"), path.name).instance
        return Case(str(entry["name"]), instance, str(entry["group"]))

    def _instance_file(self, fingerprint: str) -> Path:
        return self.path / "instances" / f"{int(fingerprint, 16):016x}.json"

    def _run_file(self, task: Task) -> Path:
        return self.path / "runs" / f"{task.key}.json"

    def _make_room(self) -> None:
        try:
            for part in ("instances", "runs"):
                (self.path / part).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"The folder {self.path} cannot be made ({error.strerror}). "
                "Free some space, or choose another place."
            ) from None

    @contextmanager
    def _reading_design(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except _DAMAGE:
            raise InputError(
                f"{self._design.name}, or an instance that it names, is damaged. Start the "
                "experiment again with its instances and methods; the finished runs are kept."
            ) from None


def _text(kind: str, document: dict[str, Any]) -> str:
    return document_text({"format": kind, "version": VERSION, **document})


def _document(path: Path) -> Any:
    return parse_document(path.read_text("utf-8"), path.name)


def _record(entry: Any) -> Record | None:
    record = Record(
        seed=int(entry["seed"]),
        points=_points(entry["points"]),
        seconds=float(entry["seconds"]),
        proven=bool(entry["proven"]),
        unserved=tuple(map(str, entry["unserved"])),
        snapshots=tuple(
            Snapshot(float(snapshot["seconds"]), _points(snapshot["points"]))
            for snapshot in entry["snapshots"]
        ),
        error=str(entry["error"]),
        release=str(entry["release"]),
    )
    return record if record.points or record.error else None


def _points(entries: Any) -> tuple[Point, ...]:
    return tuple((float(cost), float(lateness)) for cost, lateness in entries)
