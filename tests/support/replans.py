"""Seeded days under way, and what must hold of every replan of them."""

import random
from dataclasses import replace

from emvrp_core.analysis.changes import StopAdded, StopsDropped
from emvrp_core.analysis.replan.events import Events
from emvrp_core.analysis.replan.record import as_dispatched
from emvrp_core.generate.blueprint import RULES, Blueprint
from emvrp_core.generate.synthetic import with_hidden_plan
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle
from emvrp_core.model.plan import Route
from emvrp_core.solvers import dispatch

ROUNDING = 1e-6
HAPPENINGS = ("new order", "dropped", "cancelled", "failed", "retry", "out", "behind")


# On line(), V reaches a at 10, b at 25, c at 40, and is back at 75.
LINE_ROUTE = Route("V", ("a", "b", "c"), "D")


def line(load="delivery", extra=(), spare=False, edit=None, **van):
    """Stops lie 10 apart on a line from the depot, so that times can be worked by hand."""
    stops = [Customer(id, 10 * n, 0, service=5, **{load: 10}) for n, id in enumerate("abc", 1)]
    stops = [replace(stop, **(edit or {}).get(stop.id, {})) for stop in stops]
    fleet = [Vehicle("V", "D", 50, 100, **{"shift_end": 500} | van)]
    fleet += [Vehicle("W", "D", 50, 100, shift_end=500)] * spare
    return Instance("line", [Depot("D", 0, 0, service=4)], [*stops, *extra], fleet)


def briefly(instance, settings):
    return dispatch.solve(
        instance, replace(settings, method="search", time_limit=None, iterations=400, workers=1)
    )


def seeded_day(seed, stops=16):
    rng = random.Random(seed)
    rules = rng.sample(sorted(RULES), rng.randint(0, 7)) + ["reloads"] * (seed % 2)
    objective = "money" if "costs" in rules else rng.choice(["energy", "distance"])
    blueprint = Blueprint(
        stops=stops,
        depots=2,
        vehicles=4,
        centre=(52.5, -1.9),
        work=rng.choice(["delivery", "both"]),
        rules=tuple(dict.fromkeys(rules)),
        objective=objective,
        seed=seed,
    )
    return with_hidden_plan(blueprint)


def happen(rng, instance, routes, after=0.0, out=()):
    """The day as it stands at a random moment, the plan that drivers hold, and the events."""
    dispatched, schedules = as_dispatched(instance, routes), evaluate(instance, routes).schedules
    first = max(after, min(schedule.departure for schedule in schedules))
    now = rng.uniform(first, max(schedule.visits[-1].arrival for schedule in schedules))
    events = Events(now, out=tuple(out))
    past = [stop for stop, arrival in dispatched.arrivals.items() if arrival <= now]
    future = [stop for stop in dispatched.arrivals if stop not in past]
    # Without a failed stop, a break taken there moves to the stop before, which can delay the next.
    rested = {v.place.id for schedule in schedules for v in schedule.visits if v.kind == "break"}
    past = [stop for stop in past if stop not in rested]
    rng.shuffle(past), rng.shuffle(future)
    for what in rng.sample(HAPPENINGS, rng.randint(1, 3)):
        vehicle = rng.choice(routes).vehicle
        if what == "new order":
            load = {rng.choice(["quantity", "delivery"]): rng.randint(1, 30)}
            order = Customer(f"new {len(instance.customers)} {now:.0f}", service=5, **load)
            instance = StopAdded(order, rng.choice(instance.customers)).apply(instance).instance
        elif what == "dropped" and future and not (events.cancelled + events.failed + events.retry):
            instance = StopsDropped((future.pop(),)).apply(instance).instance
            past, future = (
                [s for s in ids if s in instance.customer_index] for ids in (past, future)
            )
        elif what == "cancelled" and future:
            events = events.marking([future.pop()], what)
        elif what in ("failed", "retry") and past:
            events = events.marking([past.pop()], what)
        elif what == "out":
            events = replace(events, out=(*events.out, vehicle))
        elif what == "behind":
            events = replace(events, behind={vehicle: rng.choice([5, 20, 45])})
    return instance, dispatched, events


def check_replan(before, routes, instance, events, plan):
    """`routes` were being driven on the day `before`; `plan` is for the day as it stands."""
    now, served = events.now, {stop for route in plan.routes for stop in route.stops}
    old = {s.vehicle.id: s for s in evaluate(before, routes).schedules}
    new = {s.vehicle.id: s for s in evaluate(instance, plan).schedules}
    again = set(events.retry)
    again |= {half for pair in before.pickup_for.items() if again & set(pair) for half in pair}
    excused = {
        *events.failed,
        *events.cancelled,
    } | before.customer_index.keys() - instance.customer_index.keys()
    reached, loaded = set(), {}
    for id, was in old.items():
        past = [v for v in was.stops if v.arrival <= now and was.departure < now]
        for visit in past:
            stop = visit.place
            paired = stop.deliver_to or stop.id in before.pickup_for
            assert stop.id in served or stop.id in excused | again or paired, "a stop was undone"
        kept = [v for v in past if v.place.id in served and v.place.id not in again]
        is_now = [v for v in new[id].stops if v.place.id not in again] if id in new else []
        assert [v.place.id for v in is_now[: len(kept)]] == [v.place.id for v in kept]
        for visit, same in zip(kept, is_now, strict=False):
            assert abs(visit.arrival - same.arrival) < ROUNDING, "the past has changed"
            assert abs(was.departure - new[id].departure) < ROUNDING
        reached |= {visit.place.id for visit in kept}
        trip = max(
            (v.trip for v in was.visits if v.arrival <= now and was.departure < now), default=0
        )
        ahead = [v for v in was.stops if v.trip == trip and v.arrival > now]
        for visit in ahead:
            if needs_loading(visit.place) or before.pickup_for.get(visit.place.id) in reached:
                loaded[visit.place.id] = id, trip
        undisturbed = id not in events.behind and not (excused | again) & set(was.route.stops)
        if id in events.out:
            assert all(visit.arrival <= now for visit in (new[id].stops if id in new else ()))
        elif ahead and undisturbed:
            following = new[id].stops[len(kept)]
            assert following.place.id == ahead[0].place.id, "it has lost its next stop"
            assert abs(following.arrival - ahead[0].arrival) < ROUNDING
    for id, schedule in new.items():
        for visit in schedule.stops:
            stop = visit.place
            if stop.id in reached or (
                stop.id in again and stop.deliver_to and visit.arrival <= now
            ):
                continue
            assert visit.arrival >= now - ROUNDING, "a new visit comes before now"
            if stop.id in loaded and not (events.resend and loaded[stop.id][0] in events.out):
                assert (id, visit.trip) == loaded[stop.id], "a load has moved"
            elif needs_loading(stop) and stop.id not in again:
                depot = next(v for v in schedule.visits if v.trip == visit.trip)
                assert depot.departure - depot.handling >= now - ROUNDING, "it was never loaded"


def needs_loading(stop):
    return stop.delivery or any(stop.deliveries.values())
