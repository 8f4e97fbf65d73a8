"""Why a plan leaves a stop out, and what would let it in."""

from collections import Counter
from collections.abc import Iterable, Sequence

from emvrp_core.model.instance import Instance, Vehicle, label
from emvrp_core.model.plan import Route
from emvrp_core.model.units import count_text, distance_text, duration_text
from emvrp_core.solvers.diagnosis import impossible_stops, shortfall
from emvrp_core.solvers.settings import Locks
from emvrp_core.solvers.suitability import Obstacle
from emvrp_core.solvers.trial_routes import Order, Trial, TrialRoutes

_VEHICLES_TRIED = 5
_MOST_PAIRINGS = 30_000  # of a stop and a vehicle; any further stops get the plain reason
_NO_ROOM = "No room found in the fleet within its capacities and rules. Add a vehicle."
_LONG_LEG_SHARE = 0.6
_REMEDIES = {
    "shift_end": "Lengthen a shift",
    "closes": "Keep the depot open longer",
    "max_duration": "Allow a longer day",
    "max_distance": "Allow a longer route",
    "max_stops": "Allow more stops on a route",
    "max_late": "Allow more lateness",
    "window_break": "Widen the break's window",
    "driving_break": "Allow more driving between breaks",
    "no_way": "Check its position and its distances",
    "capacity": "Raise a capacity",
    "capacities": "Raise a capacity",
}
_OF_LEGS = ("shift_end", "closes", "max_duration", "max_distance", "max_late", "driving_break")


def left_out_reasons(
    instance: Instance,
    routes: Sequence[Route],
    left_out_ids: Iterable[str],
    locks: Locks | None = None,
    max_vehicles: int | None = None,
) -> dict[str, str]:
    """For the routes of one plan, the locked ones included. The work on trials is bounded."""
    if not (left_out := list(left_out_ids)):
        return {}
    locks = locks or Locks()
    fixed = {route.vehicle for route in locks.routes}
    fleet = [vehicle for vehicle in instance.vehicles if vehicle.id not in fixed]
    impossible = impossible_stops(instance, fleet, locks.stops)
    done = {*impossible, *(stop for route in locks.routes for stop in route.stops)}
    lacking = shortfall(instance, (s for s in instance.customers if s.id not in done), fleet)
    trials, reasons = TrialRoutes(instance, routes, locks), dict(impossible)
    at_limit = max_vehicles is not None and sum(bool(r.stops) for r in routes) >= max_vehicles
    for number, id in enumerate(id for id in left_out if id not in reasons):
        order, reason = trials.order_of(id), _NO_ROOM
        if number * len(fleet) < _MOST_PAIRINGS:
            reason = _reason(instance, trials, order, fleet, locks, at_limit)
        reason += f" In all, {lacking}." if lacking else ""
        reasons |= dict.fromkeys((stop.id for stop in order), reason)
    return {id: reasons[id] for id in left_out}


def _reason(
    instance: Instance,
    trials: TrialRoutes,
    order: Order,
    fleet: Sequence[Vehicle],
    locks: Locks,
    at_limit: bool,
) -> str:
    owners = {locks.stops[stop.id] for stop in order if stop.id in locks.stops}
    barred = {v.id: trials.obstacle(v, order) for v in fleet if owners <= {v.id}}
    able = [vehicle for vehicle in fleet if barred.get(vehicle.id) == Obstacle.NONE]
    if not able:  # the way there leads through other stops
        barred = {id: Obstacle.NONE if o == Obstacle.NO_WAY else o for id, o in barred.items()}
        able = [vehicle for vehicle in fleet if barred.get(vehicle.id) == Obstacle.NONE]
    needs = _needs(instance, order, owners, set(barred.values()))
    if at_limit and not all(map(trials.in_use, able)):
        able = list(filter(trials.in_use, able))
        needs = (*needs, "no further vehicle may be used")
    full = {v.id: lack for v in able if (lack := trials.lack_of_room(v, order))}
    hopeful = sorted(able, key=lambda v: (v.id in full, trials.workload(v)))[:_VEHICLES_TRIED]
    tried = [t for v in hopeful for t in trials.best(v, order, has_room=v.id not in full)]
    allowed = sorted((trial for trial in tried if trial.allowed), key=Trial.rank)
    if allowed and not allowed[0].breaches:
        return (
            f"It would fit on {label(allowed[0].schedule.vehicle)} in one plan, but room was not "
            "found in every plan. Search longer."
        )
    if able and not tried and len(full) < len(able):
        return _NO_ROOM
    state = _state(len(able), full, some=bool(needs))
    opening = "No room found in the fleet" if full else "It fits in no route"
    sentences = [f"{opening}: {', and '.join([*needs, state])}."]
    if extra := next((t for t in tried if not t.allowed and not t.breaches), None):
        vehicle = extra.schedule.vehicle
        sentences.append(
            f"It would fit on one more trip of {label(vehicle)}: raise its number of trips."
            if vehicle.reload_depots
            else f"It would fit on a second trip of {label(vehicle)}: allow reloads."
        )
    elif allowed:
        sentences.append(_nearest_miss(instance, allowed[0], order))
    else:
        skills = " and ".join(dict.fromkeys(s for stop in order for s in stop.skills))
        sentences.append(f"Give another vehicle {skills}." if skills else "Add a vehicle.")
    return " ".join(sentences)


def _needs(
    instance: Instance, order: Order, owners: set[str], obstacles: set[int]
) -> tuple[str, ...]:
    """Why not every vehicle comes into question."""
    if owners:
        names = " and ".join(label(instance.vehicle(id)) for id in sorted(owners))
        return (f"it is locked to vehicle {names}",)
    needs: list[str] = []
    if Obstacle.SKILLS in obstacles:
        needs += dict.fromkeys(skill for stop in order for skill in stop.skills)
    if obstacles & {Obstacle.WEIGHT, Obstacle.LOAD_KIND}:
        needs.append("a large vehicle")
    if Obstacle.NO_WAY in obstacles:
        needs.append("a vehicle that has a way there")
    return (f"it needs {' and '.join(needs)}",) if needs else ()


def _state(able: int, full: dict[str, str], some: bool) -> str:
    """`full` says for each vehicle without room what it is full of."""
    if not able:
        return "no vehicle is left that can take it"
    such = "such " if some else ""
    everyone = {1: f"the only {such}vehicle", 2: f"both {such}vehicles"}.get(
        able, f"all {able:,} {such}vehicles"
    )
    if not full:
        return f"{everyone} would break a rule by taking it"
    kinds = [kind for kind, _ in Counter(full.values()).most_common(3)]
    how = "full" if kinds == ["weight"] else f"full ({', '.join(kinds)})"
    if len(full) == able:
        return f"{everyone} {'is' if able == 1 else 'are'} {how}"
    share = f"{len(full):,} of {count_text(able, such + 'vehicle')}"
    verb = "is" if len(full) == 1 else "are"
    return f"{share} {verb} {how}, and the rest would break a rule by taking it"


def _nearest_miss(instance: Instance, trial: Trial, order: Order) -> str:
    breach, visits = trial.breaches[0], trial.schedule.visits
    how = "on a further trip" if trial.further_trip else "added"
    miss = f"The nearest miss, with it {how}: {breach.sentence(instance)}"
    places = [visit.place for visit in visits]
    legs = [n for n in range(1, len(visits)) if places[n] in order or places[n - 1] in order]
    longest = max(legs, key=lambda n: visits[n].driving)
    leg = visits[longest]
    if breach.rule in _OF_LEGS and leg.driving > _LONG_LEG_SHARE * trial.schedule.duration:
        return (
            f"The leg from {label(places[longest - 1])} to {label(leg.place)} is "
            f"{distance_text(instance, leg.distance)} and takes "
            f"{duration_text(instance, leg.driving)}. {miss} Check that leg, or allow a longer day."
        )
    remedy = _REMEDIES.get(breach.rule)
    return f"{miss} {remedy}, or add a vehicle." if remedy else f"{miss} Add a vehicle."
