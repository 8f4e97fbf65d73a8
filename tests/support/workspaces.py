"""Workspaces whose runs a test can steer, and a way to compare two of them."""

from dataclasses import replace
from threading import Event, Semaphore

from emvrp_core.model.parts import Profile, WindowBreak
from emvrp_core.model.plan import Break, Reload, Route, WaitUntil
from emvrp_core.solvers.contract import Progress, make_front
from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace.library import Library
from emvrp_core.workspace.runs.jobs import JobQueue
from tests.support.instances import tiny

PATIENCE = 60
# On tiny(), by hand: 500 + 440 + 390 with 3 late, and 500 + 550 + 120 + 180 with none.
ONE_TRUCK = (Route("T1", ("1", "2"), "B"),)
TWO_TRUCKS = (Route("T1", ("1",), "A"), Route("T2", ("2",), "B"))


def solve_at_once(instance, settings, report, stop):
    plans = {"h1": [ONE_TRUCK], "h2": [TWO_TRUCKS]}.get(settings.method, [ONE_TRUCK, TWO_TRUCKS])
    return make_front(instance, settings, plans, seconds=0.5)


class HeldSolver:
    """Reports one plan, then holds on until it is stopped or let go."""

    def __init__(self):
        self.calls = []
        self.let_go = Event()
        self._reported = Semaphore(0)

    def __call__(self, instance, settings, report, stop):
        self.calls.append(settings)
        first = make_front(instance, settings, [ONE_TRUCK], seconds=0.1)
        report(Progress(0.25, "Searching", first))
        self._reported.release()
        while not self.let_go.wait(0.005):
            if stop.is_set():
                return first
        return solve_at_once(instance, settings, report, stop)

    def await_reports(self, count=1):
        for _ in range(count):
            assert self._reported.acquire(timeout=PATIENCE)


def library_at(home, solve=solve_at_once, cores=2):
    return Library(home, JobQueue(cores, solve))


def solved(scenario, *methods):
    assert scenario.start(*(Settings(method) for method in methods or ["search"]))
    assert scenario.wait(PATIENCE)
    return scenario


def full_work(library):
    """Work that uses everything that can be saved."""
    distances = [[0, 9, 5, 8], [9, 0, 7, 3], [5, 7, 0, 4], [float("inf"), 3, 4, 0]]
    work = library.create(tiny(), ["A note."])
    work.rename("Tuesday's round, Süd")
    base = solved(solved(work.current), "h1", "h2")
    base.choose(0, front=2)
    base.put("locks", {"1": "T1"})
    variant = work.add_variant(base, "By road", tiny(distances=distances), "Road distances")
    solved(variant).adjust([Route("T1", ("2", "1"), "A")])
    work.select(variant)
    return work


def work_with_rules(library):
    """Work that uses everything that version 2 added to what can be saved."""
    slow = [[0, 19, 15, 18], [19, 0, 17, 13], [15, 17, 0, 14], [18, 13, 14, 0]]
    lorry, van = tiny().vehicles
    fleet = [
        replace(lorry, profile="lorry", reload_depots=["A"], fixed_cost=40, cost_per_hour=60),
        replace(van, open_end=True, breaks=[WindowBreak(0, 20, 2)], cost_per_km=2),
    ]
    day = tiny(vehicles=fleet, profiles={"lorry": Profile(slow, slow)}, objective="money")
    work = library.create(replace(day, currency="£"))
    work.put("day", "Tuesday")
    work.preferences.put("columns", {"stops": {"A": "id"}})
    base = solved(work.current, "h1")
    base.put("sheet", "a long text " * 500)
    base.adjust(
        [
            Route.of("T1", ["1", Reload("A")], "A", departure=1.5),
            Route.of("T2", [Break(2, 0), WaitUntil(4), "2"], None),
        ]
    )
    assert base.start(Settings("h2", seed=3, options={"population": 8})) and base.wait(PATIENCE)
    base.adjust([Route.of("T1", ["1", Reload("A"), WaitUntil(40), "2"], "A", departure=1.5)])
    return work


def contents(work):
    """Everything about a workspace that a planner can see, as comparable values."""
    return (
        work.name,
        work.current.name,
        work.values,
        work.preferences.values,
        [
            (
                (s.name, s.change, s.notes, s.values, s.instance, s.stale),
                s.chosen and (s.chosen.plan, s.chosen.adjusted, s.picked_by_hand),
                parent.name if (parent := work.parent_of(s)) else None,
                [[(run.method, run.status, run.front) for run in r.runs] for r in s.rounds],
            )
            for s in work.scenarios
        ],
    )
