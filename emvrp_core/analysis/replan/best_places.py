"""Where one more order fits best, with every other stop left where it is."""

from dataclasses import dataclass
from itertools import islice, takewhile

from emvrp_core.analysis.choose import priced_in_money
from emvrp_core.analysis.insertion import Insertion, ranked_insertions, ways
from emvrp_core.analysis.loads import with_partner
from emvrp_core.analysis.open_route import calls, schedule_of
from emvrp_core.analysis.replan.record import tidied
from emvrp_core.analysis.replan.situation import Situation
from emvrp_core.model.errors import InputError
from emvrp_core.model.figure_text import cost_text, money_text
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Reload, Route
from emvrp_core.model.units import distance_text, duration_text, time_text

PLACES = 3


@dataclass(frozen=True)
class PricedPlace:
    """The vehicle's route with the order on it, and what that adds to the day."""

    route: Route
    where: str
    cost: float
    lateness: float
    distance: float
    money: float

    def price_text(self, instance: Instance) -> str:
        added = {instance.objective: (self.cost, cost_text(instance, abs(self.cost)))}
        added.setdefault("distance", (self.distance, distance_text(instance, abs(self.distance))))
        if priced_in_money(instance):
            added.setdefault("money", (self.money, money_text(instance, abs(self.money))))
        parts = [("−" if amount < 0 else "+") + text for amount, text in added.values()]
        late = duration_text(instance, self.lateness)
        parts.append(f"{late} more lateness" if self.lateness > 0 else "nobody later")
        return ", ".join(parts)


def best_places(situation: Situation, stop: str) -> list[PricedPlace]:
    """Of those that keep every rule, the ones that add least lateness, and then least cost."""
    instance = situation.instance
    if stop not in situation.without_vehicle:
        raise InputError(f"There is no order '{stop}' that waits for a vehicle. Name a new one.")
    if any(stop in day.on_board for day in situation.vehicles.values()):
        return []
    stops = with_partner(instance, stop)
    before = {route.vehicle: route for route in situation.routes}
    needed = {skill for half in stops for skill in instance.customer(half).skills}
    options = [
        (open, ways(instance, open, stops))
        for id, open in situation.open_routes.items()
        if needed <= set(instance.vehicle(id).skills)
    ]
    ranked = ranked_insertions(instance, stops, options, before)
    sound = islice(takewhile(lambda each: not each.rank.broken_rules, ranked), PLACES)
    return [_place(instance, stop, each, before.get(each.route.vehicle)) for each in sound]


def _place(instance: Instance, stop: str, found: Insertion, before: Route | None) -> PricedPlace:
    route = tidied(instance, found.route)
    new, old = schedule_of(instance, route), before and schedule_of(instance, before)
    arrival = next(visit.arrival for visit in new.stops if visit.place.id == stop)
    return PricedPlace(
        route,
        f"{label(new.vehicle)}, {_after(instance, route, stop)}, at {time_text(instance, arrival)}",
        found.rank.cost,
        found.rank.lateness,
        new.distance - (old.distance if old else 0.0),
        new.money - (old.money if old else 0.0),
    )


def _after(instance: Instance, route: Route, stop: str) -> str:
    order = calls(route)
    if (at := order.index(stop)) == 0:
        return "as its first stop"
    previous = order[at - 1]
    if isinstance(previous, Reload):
        return f"after reloading at {label(instance.depot(previous.depot))}"
    return f"after {label(instance.customer(previous))}"
