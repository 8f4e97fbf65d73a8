"""Labels that charts, maps and tables share."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from emvrp_core.model.figure_text import cost_name
from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.rates import fleet_fuel
from emvrp_core.model.schedule import Schedule


def has_priorities(instance: Instance) -> bool:
    return any(stop.priority != 1 for stop in instance.customers)


def titled(instance: Instance, title: str, unit: str) -> str:
    """A planar instance has no units."""
    return f"{title} ({unit})" if instance.geographic else title


def cheapest_title(instance: Instance) -> str:
    titles = {"distance": "Shortest", "money": "Cheapest"}
    return titles.get(instance.objective, f"Least {cost_name(instance)}")


def overdue_title(instance: Instance) -> str:
    """Plain time past the windows. A planar instance has no minutes."""
    return "Late minutes" if instance.geographic else "Lateness"


def lateness_title(instance: Instance) -> str:
    """The cost that plans are ranked by."""
    return overdue_title(instance) + (", weighted by priority" if has_priorities(instance) else "")


def some_of(names: Sequence[str], total: int) -> str:
    """A, B and 7 more."""
    more = total - len(names)
    return ", ".join(names) + (f" and {more:,} more" if more else "")


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def vehicle_name(instance: Instance, vehicle: Vehicle, length: int = 40) -> str:
    """Its name, and its id too if another vehicle's name reads the same at this length."""
    name = shortened(vehicle.name or vehicle.id, length)
    if _name_counts(instance, length)[name] <= 1:
        return name
    return f"{name} ({vehicle.id})" if vehicle.name else vehicle.id


@lru_cache(maxsize=4)
def _name_counts(instance: Instance, length: int) -> Counter[str]:
    return Counter(shortened(each.name or each.id, length) for each in instance.vehicles)


def estimated(instance: Instance, schedules: Sequence[Schedule]) -> set[str]:
    """Which of fuel, co2 and money rest on a preset's use or on an assumed price."""
    fleet = fleet_fuel(instance)
    fuels = [fleet.fuels[instance.vehicle_index[s.vehicle.id]] for s in schedules if s.preset]
    priced = fleet.assumed_prices or any(fuel and fuel.price for fuel in fuels)
    return ({"fuel", "co2"} if fuels else set()) | ({"money"} if priced else set())
