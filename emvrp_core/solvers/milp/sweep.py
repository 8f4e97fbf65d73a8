"""The augmented epsilon-constraint method with bypass (AUGMECON2, Mavrotas and Florios 2013)."""

import math
from collections.abc import Callable, Sequence

from pulp import LpAffineExpression, LpConstraint, lpSum

from emvrp_core.model.evaluator import evaluate, score_plans
from emvrp_core.model.front import EQUAL_WITHIN
from emvrp_core.model.plan import Plan
from emvrp_core.solvers.milp.arcs import Arc
from emvrp_core.solvers.milp.highs import minimise
from emvrp_core.solvers.milp.model import Model
from emvrp_core.solvers.milp.scaling import well_scaled

# The reward for leaving the whole range of lateness unused, in the model's units of cost.
_AUGMENTATION = 1e-5
# The least difference in lateness that HiGHS tells apart reliably, in the model's units.
_RESOLUTION = 1e-5


class Sweep:
    """Collects every valid plan that it meets in `plans`, scored by the evaluator."""

    def __init__(
        self, model: Model, seconds_allowed: Callable[[], float], go_on: Callable[["Sweep"], bool]
    ) -> None:
        self._model, self._seconds_allowed, self._go_on = model, seconds_allowed, go_on
        self.plans: list[Plan] = []
        self.solves = 0
        self.fraction = 0.0
        self.complete = well_scaled(model.arc_set)

    def run(self, step: float | None) -> None:
        """Afterwards `complete` says whether `plans` holds the whole front, or none exists."""
        model = self._model
        if not (cheapest := self._best(model.cost)) or cheapest.lateness <= EQUAL_WITHIN:
            return
        least_late = self._best(lpSum([model.lateness]))
        least = min(plan.lateness for plan in (cheapest, least_late) if plan)
        span = cheapest.lateness - least
        finest = max(
            min(_RESOLUTION * model.units.lateness, 1e-6 * cheapest.lateness), EQUAL_WITHIN
        )
        step = max(step or finest, finest)
        if span < finest:
            return
        self.complete &= step == finest
        self._within(least + finest / 2, span)
        epsilon = cheapest.lateness - step
        while epsilon > least + finest / 2 and self._go_on(self):
            self.fraction = (cheapest.lateness - epsilon) / span
            # A solve that ran out of time without a plan says nothing of the steps below it.
            plan = self._within(epsilon, span)
            reached = plan.lateness if plan else epsilon - span / 10
            bypassed = math.floor(max(epsilon - reached, 0.0) / step)
            epsilon = min(epsilon - step * (1 + bypassed), reached - finest)
        self.complete &= epsilon <= least + finest / 2

    def _within(self, epsilon: float, span: float) -> Plan | None:
        """The least cost with at most `epsilon` of lateness."""
        model, unit = self._model, self._model.units.lateness
        slack = model.problem.add_variable("slack", 0)
        objective = model.cost - _AUGMENTATION / max(span / unit, 1.0) * slack
        plan = self._best(objective, [model.lateness + slack == epsilon / unit], epsilon)
        self.complete &= plan is not None
        return plan

    def _best(
        self,
        objective: LpAffineExpression,
        rows: Sequence[LpConstraint] = (),
        most_lateness: float = math.inf,
    ) -> Plan | None:
        problem = self._model.problem.copy()
        problem.setObjective(objective.copy())
        for row in rows:
            problem += row
        while self._go_on(self):
            drives = self._model.drives
            outcome = minimise(problem, drives, self._seconds_allowed(), lambda: self._go_on(self))
            self.solves += 1
            plans = [self._scored(arcs) for arcs in outcome.solutions]
            self.plans += filter(None, plans)
            self.complete &= outcome.finished
            if not plans:
                return None
            if plans[-1] and plans[-1].lateness <= most_lateness + EQUAL_WITHIN / 2:
                return plans[-1]
            # Only the solver's tolerances let this one through: rule it out and try again.
            arcs = outcome.solutions[-1]
            problem += lpSum(drives[arc] for arc in arcs) <= len(arcs) - 1
        self.complete = False
        return None

    def _scored(self, arcs: list[Arc]) -> Plan | None:
        routes = self._model.arc_set.routes(arcs)
        instance = self._model.arc_set.instance
        return None if evaluate(instance, routes).violations else score_plans(instance, [routes])[0]
