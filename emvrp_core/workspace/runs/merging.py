"""Several fronts of one instance: as one, and which of them still has something to offer."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

from emvrp_core.model.front import EQUAL_WITHIN, Front, non_dominated
from emvrp_core.model.plan import Plan


def merged(fronts: Sequence[Front]) -> Front | None:
    """Plans that leave out different stops cannot be compared, so the best set of stops wins."""
    best = min(fronts, key=_rank, default=None)
    alike = [front for front in fronts if best and _left_out(front) == _left_out(best)]
    if best is None or len(alike) == 1:
        return best
    # A proof may hold only for fewer vehicles than the other fronts had.
    if best.proven and all(matching(best, plan) for front in alike for plan in front.plans):
        return best
    return replace(
        alike[0],
        proven=False,
        plans=non_dominated(plan for front in alike for plan in front.plans),
        method="+".join(dict.fromkeys(front.method for front in alike)),
    )


def continued(new: Front, earlier: Front) -> Front:
    """`new` under its own name, with those of the earlier plans that it has not beaten."""
    if new.proven or _left_out(new) != _left_out(earlier):
        return new
    if earlier.proven:
        return earlier
    plans = non_dominated((*new.plans, *earlier.plans))
    return new if plans == new.plans else replace(new, plans=plans)


def best_of(new: Front, earlier: Front) -> Front:
    """As `continued`, but of fronts that leave out different stops only the better one stays."""
    if _left_out(new) != _left_out(earlier):
        return min(new, earlier, key=_rank)
    return continued(new, earlier)


def improves_on(front: Front, others: Sequence[Front]) -> bool:
    """Whether `front` holds a plan that is better in some way than all those of the others."""
    if (best := merged(others)) is None:
        return True
    if _left_out(front) != _left_out(best):
        return _rank(front) < _rank(best)
    return any(matching(best, plan) is None for plan in front.plans)


def matching(front: Front, plan: Plan) -> Plan | None:
    """The cheapest plan of the front that is as good as this one on both counts."""
    first = bisect_left(front.plans, -plan.lateness - EQUAL_WITHIN, key=lambda p: -p.lateness)
    best = front.plans[first] if first < len(front.plans) else None
    return best if best and best.cost <= plan.cost + EQUAL_WITHIN else None


def _left_out(front: Front) -> set[str]:
    return {stop.id for stop in front.unserved}


def _rank(front: Front) -> tuple[float, ...]:
    return len(front.unserved), not front.proven, front.plans[-1].lateness, front.plans[0].cost
