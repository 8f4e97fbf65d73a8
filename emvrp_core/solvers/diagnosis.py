"""What is certain before solving: stops that must be late, and stops that no plan can serve."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from emvrp_core.model.arrays import place_columns
from emvrp_core.model.drive import LEEWAY, SLACK
from emvrp_core.model.front import EQUAL_WITHIN
from emvrp_core.model.instance import Customer, Instance, Vehicle, kind_of, label
from emvrp_core.model.units import number_text, weight_text
from emvrp_core.solvers.obstacle_text import obstacle_text
from emvrp_core.solvers.reach import Reach
from emvrp_core.solvers.suitability import Obstacle, Suitability, Verdicts

_SKILLS_ADDED_UP = 20


def always_late(instance: Instance) -> dict[str, float]:
    """The stops that no vehicle can reach in time, with the least time that each is overdue."""
    suitability, latest = Suitability(instance), place_columns(instance).latest
    kinds = dict.fromkeys(map(kind_of, instance.vehicles))
    for detours in (False, True):  # they are costly to work out, and rarely make a difference
        reach, arrival = Reach(instance, detours), np.full(len(instance.customers), np.inf)
        able = np.zeros(len(arrival), dtype=bool)
        for vehicle in kinds:
            suits = suitability.verdicts(vehicle, None).obstacle == Obstacle.NONE
            own = np.where(suits, suitability.soonest_arrival(vehicle, reach), np.inf)
            arrival, able = np.minimum(arrival, own), able | suits
        late = able & (arrival > latest[len(instance.depots) :] + EQUAL_WITHIN)
        if not late.any():
            break
    return {
        instance.customers[row].id: float(arrival[row] - latest[len(instance.depots) + row])
        for row in np.flatnonzero(late & np.isfinite(arrival))
    }


def impossible_stops(
    instance: Instance, fleet: Sequence[Vehicle], locked_to: Mapping[str, str]
) -> dict[str, str]:
    """The stops that no vehicle of `fleet` could serve in any plan, each with reason and remedy."""
    suitability = Suitability(instance)
    closest, cause = _closest(instance, suitability, fleet, locked_to, detours=False)
    if np.isin(closest.obstacle, range(Obstacle.NO_WAY, Obstacle.NONE)).any():
        closest, cause = _closest(instance, suitability, fleet, locked_to, detours=True)
    reasons = {}
    for row in np.flatnonzero(closest.obstacle != Obstacle.NONE):
        stop, partner = instance.customers[row], instance.customers[suitability.partner[row]]
        obstacle, needed, limit = (column[row] for column in closest)
        reason = obstacle_text(instance, instance.customers[cause[row]], obstacle, needed, limit)
        if cause[row] != row:
            reason = f"It is paired with {label(partner)}, which cannot be served. {reason}"
        if owner := locked_to.get(stop.id) or locked_to.get(partner.id):
            reason += f" It is locked to vehicle {label(instance.vehicle(owner))}."
        reasons[stop.id] = reason
    return reasons


def shortfall(instance: Instance, stops: Iterable[Customer], fleet: Sequence[Vehicle]) -> str:
    """How far the loads exceed all that the fleet's trips hold, in words; empty if they do not."""
    stops = list(stops)
    skills = Counter(skill for stop in stops for skill in stop.skills)
    for skill in (None, *dict(skills.most_common(_SKILLS_ADDED_UP))):
        needing = [stop for stop in stops if skill is None or skill in stop.skills]
        able = [vehicle for vehicle in fleet if skill is None or skill in vehicle.skills]
        which = (f" that need {skill}", f" with {skill}") if skill else ("", "")
        for way, kind, total, held in _totals(instance, needing, able) if able else ():
            if total > held + (LEEWAY if kind else SLACK) * len(stops):
                texts = [_amount_text(instance, n, kind) for n in (total, held, total - held)]
                return "the {}{} total {} and the vehicles{} hold {}, so {} cannot fit".format(
                    way, which[0], texts[0], which[1], *texts[1:]
                )
    most = sum(np.inf if vehicle.max_stops is None else vehicle.max_stops for vehicle in fleet)
    if len(stops) > most and fleet:
        return f"there are {len(stops):,} stops, and the vehicles may make {most:,.0f} in all"
    return ""


def _totals(
    instance: Instance, stops: Sequence[Customer], fleet: Sequence[Vehicle]
) -> Iterator[tuple[str, str, float, float]]:
    """The way and kind of each load, its total, and the room for it. Pairs need no lasting room."""
    trips = [(v, (v.max_trips or np.inf) if v.reload_depots else 1) for v in fleet]
    kept = [stop for stop in stops if not stop.deliver_to]
    for kind in ("", *instance.load_kinds):
        sizes = [(v.capacities.get(kind, np.inf) if kind else v.capacity, n) for v, n in trips]
        if (held := sum(size * count for size, count in sizes if size)) < np.inf:
            pickups = sum(s.quantities.get(kind, 0) if kind else s.quantity for s in kept)
            deliveries = sum(s.deliveries.get(kind, 0) if kind else s.delivery for s in stops)
            way = "pickups" if pickups >= deliveries else "deliveries"
            yield way, kind, max(pickups, deliveries), held


def _amount_text(instance: Instance, amount: float, kind: str) -> str:
    return f"{number_text(amount)} {kind}" if kind else weight_text(instance, amount)


def _closest(
    instance: Instance,
    suitability: Suitability,
    fleet: Sequence[Vehicle],
    locked_to: Mapping[str, str],
    detours: bool,
) -> tuple[Verdicts, np.ndarray]:
    """For each stop, the verdict of the vehicle that gets closest, and whose obstacle that is."""
    reach, rows, partner = (
        Reach(instance, detours),
        np.arange(len(instance.customers)),
        suitability.partner,
    )
    owner = np.array(
        [instance.vehicle_index.get(locked_to.get(s.id, ""), -1) for s in instance.customers]
    )
    kinds: dict[Vehicle, list[int]] = {}
    for vehicle in fleet:
        kinds.setdefault(kind_of(vehicle), []).append(instance.vehicle_index[vehicle.id])
    closest = Verdicts(
        np.full(len(rows), Obstacle.LOCK), np.full(len(rows), np.inf), np.zeros(len(rows))
    )
    cause = rows.copy()
    for vehicle, members in kinds.items():
        found = suitability.verdicts(vehicle, reach)
        found.obstacle[~np.isin(owner, [-1, *members])] = Obstacle.LOCK
        worse = np.where(found.obstacle[partner] < found.obstacle, partner, rows)
        found = Verdicts(found.obstacle[worse], found.needed[worse], found.limit[worse])
        nearer = found.needed - found.limit < closest.needed - closest.limit
        better = (found.obstacle > closest.obstacle) | (
            nearer & (found.obstacle == closest.obstacle)
        )
        for kept, column in zip((*closest, cause), (*found, worse), strict=True):
            np.copyto(kept, column, where=better)
        if (closest.obstacle == Obstacle.NONE).all():
            break
    return closest, cause
