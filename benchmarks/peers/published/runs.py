"""One run of one solver, scored by the referee and kept on disk."""

import hashlib
import json
from dataclasses import asdict, dataclass, replace
from functools import cache
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import emvrp_core
from benchmarks.peers.published.problem import FOLDER, CannotModel, Problem
from benchmarks.reference import read_json, referee
from emvrp_core.formats.front_json import front_to_json

PEERS = {"PyVRP": "with_pyvrp", "VROOM": "with_vroom"}
SOFT = "search-soft"  # without `max_late`: the on-time end of a whole front
SOLVERS = ("search", *PEERS, SOFT)
_SOFT_SECONDS = 60


@dataclass(frozen=True)
class Outcome:
    """`cost` is None if there is no valid plan, and `remark` then says why."""

    cost: float | None
    seconds: float = 0.0
    remark: str = ""
    modelled: bool = True
    limit: float = 0.0


@dataclass(frozen=True)
class Run:
    problem: Problem
    solver: str
    seed: int
    time_scale: float
    cores: int

    @property
    def seconds(self) -> float:
        return self.time_scale * (_SOFT_SECONDS if self.solver == SOFT else self.problem.seconds)

    def kept(self, folder: Path) -> Outcome | None:
        path = self._path(folder)
        return Outcome(**read_json(path)) if path.exists() else None

    def perform(self, folder: Path) -> Outcome:
        try:
            outcome = self._peer() if self.solver in PEERS else self._search()
        except CannotModel as reason:
            outcome = Outcome(None, remark=str(reason), modelled=False)
        outcome = replace(outcome, limit=self.seconds)
        self._path(folder).write_text(json.dumps(asdict(outcome)), "utf-8")
        return outcome

    def _path(self, folder: Path) -> Path:
        parts = self.problem.name, self.solver, _edition(self.solver), f"{self.seconds:g}s"
        return folder / f"{'-'.join(parts)}-{self.cores}cores-seed{self.seed}.json"

    def _peer(self) -> Outcome:
        peer = import_module(f"{__package__}.{PEERS[self.solver]}")
        routes, seconds = peer.solve(self.problem, self.seconds, self.seed, self.cores)
        try:
            cost, _ = referee()["evaluate"](self.problem.document, routes)
        except referee()["WrongPlan"] as fault:
            return Outcome(None, seconds, str(fault))
        return Outcome(cost, seconds)

    def _search(self) -> Outcome:
        document = dict(self.problem.document)
        instance = emvrp_core.read(FOLDER / f"{self.problem.name}.json")
        if self.solver == SOFT:
            instance = replace(instance, max_late=None)
            del document["max_late"]
        front = emvrp_core.solve(
            instance, "search", time_limit=self.seconds, seed=self.seed, workers=self.cores
        )
        try:
            points = referee()["checked_points"](document, json.loads(front_to_json(front)))
        except referee()["WrongPlan"] as fault:
            return Outcome(None, front.seconds, str(fault))
        cost, lateness = max(points)
        if front.unserved:
            return Outcome(None, front.seconds, f"{len(front.unserved)} stops are left out")
        if lateness > referee()["TOLERANCE"]:
            return Outcome(None, front.seconds, f"the least lateness is {lateness:.3g}")
        return Outcome(cost, front.seconds)


def is_seeded(solver: str) -> bool:
    return solver != "VROOM"


@cache
def _edition(solver: str) -> str:
    """Changes with the solver's code, so that a kept result is never that of an older one."""
    here, core = Path(__file__).parent, Path(emvrp_core.__file__).parent
    if solver in PEERS:
        digest = hashlib.sha256(version({"PyVRP": "pyvrp", "VROOM": "pyvroom"}[solver]).encode())
        sources = [here / "problem.py", here / f"{PEERS[solver]}.py"]
    else:
        digest, sources = hashlib.sha256(), sorted((core / "solvers" / "search").rglob("*.py"))
    for source in sources:
        digest.update(source.read_bytes())
    return digest.hexdigest()[:8]
