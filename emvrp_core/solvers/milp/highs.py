"""One solve by HiGHS, beside a caller who stays free to report progress and to stop it."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event
from typing import Any, NamedTuple

import pulp
from highspy import HighsModelStatus, SolutionStatus

from emvrp_core.solvers.milp.arcs import Arc

_POLL_SECONDS = 0.05
# `threads` stays unset: changing it within a process makes HiGHS give up without a word.
_OPTIONS: dict[str, Any] = {
    "gapRel": 0.0,
    "gapAbs": 1e-7,
    "mip_feasibility_tolerance": 1e-8,
    # These models are small and their bounds weak: plain, quick nodes take about half the time.
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
_FINISHED = (
    HighsModelStatus.kOptimal,
    HighsModelStatus.kInfeasible,
    HighsModelStatus.kUnboundedOrInfeasible,
)


class HighsResult(NamedTuple):
    """The arcs of each solution met. If `finished`, the last is optimal, or else none exists."""

    solutions: list[list[Arc]]
    finished: bool


class _Watched(pulp.HiGHS):
    def __init__(self, drives: Mapping[Arc, pulp.LpVariable], seconds: float) -> None:
        super().__init__(msg=False, timeLimit=seconds, **_OPTIONS)
        self.drives, self.cancelled = drives, Event()
        self.solutions: list[list[Arc]] = []
        self.finished = False

    def callSolver(self, lp: pulp.LpProblem) -> None:
        highs: Any = lp.solverModel
        highs.cbMipInterrupt += lambda event: event.interrupt(self.cancelled.is_set())
        highs.cbMipImprovingSolution += lambda event: self._keep(event.data_out.mip_solution)
        highs.run()
        if highs.getInfo().primal_solution_status == SolutionStatus.kSolutionStatusFeasible:
            self._keep(highs.getSolution().col_value)
        # PuLP calls a solve that ran out of time "Optimal", so only HiGHS's own word counts.
        self.finished = highs.getModelStatus() in _FINISHED

    def findSolutionValues(self, lp: pulp.LpProblem) -> tuple[int, int]:
        """Nothing reads PuLP's copy of the solution, and making it fails if a row was rejected."""
        return pulp.LpStatusUndefined, pulp.LpSolutionNoSolutionFound

    def _keep(self, values: Any) -> None:
        self.solutions.append([arc for arc, x in self.drives.items() if values[x.index] > 0.5])


def minimise(
    problem: pulp.LpProblem,
    drives: Mapping[Arc, pulp.LpVariable],
    seconds: float,
    go_on: Callable[[], bool],
) -> HighsResult:
    """Asks `go_on` many times a second, and returns as soon as it says no."""
    solver, pool = _Watched(drives, seconds), ThreadPoolExecutor(1, "milp")
    solving = pool.submit(problem.solve, solver)
    try:
        while wait([solving], _POLL_SECONDS).not_done:
            if not go_on():
                return HighsResult(list(solver.solutions), False)
    finally:
        # HiGHS can take seconds to notice, and is left to wind down by itself.
        solver.cancelled.set()
        pool.shutdown(wait=False)
    solving.result()
    return HighsResult(solver.solutions, solver.finished)
