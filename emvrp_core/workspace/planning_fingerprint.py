"""What of an instance can change its plans. An edit of anything else keeps the fronts."""

from dataclasses import replace
from functools import partial
from typing import Any

from emvrp_core.model.instance import Instance
from emvrp_core.model.parts import Fuel

_NO_COSTS: dict[str, Any] = {"fixed_cost": 0.0, "cost_per_km": 0.0, "cost_per_hour": 0.0}
_NO_FUEL: dict[str, Any] = {"fuel": None, "use_empty": None, "use_full": None}
_MOST_KNOWN = 1000
_known: dict[str, str] = {}


def planning_fingerprint(instance: Instance) -> str:
    """The fingerprint that it would have without the figures that its objective does not count."""
    if (found := _known.get(instance.fingerprint)) is None:
        if len(_known) >= _MOST_KNOWN:
            _known.clear()
        found = _known[instance.fingerprint] = _counted_part(instance).fingerprint
    return found


def _counted_part(instance: Instance) -> Instance:
    if instance.objective in ("energy", "distance"):
        fuels, unset = {}, _NO_COSTS | _NO_FUEL
    elif instance.objective == "co2":
        fuels, unset = (
            {name: Fuel(co2=fuel.co2) for name, fuel in instance.fuels.items()},
            _NO_COSTS,
        )
    else:
        fuels, unset = {name: Fuel(price=fuel.price) for name, fuel in instance.fuels.items()}, {}
    vehicles = tuple(map(partial(replace, **unset), instance.vehicles))
    fuels = {name: fuels[name] for name in {v.fuel for v in vehicles} if name}
    if (fuels, vehicles) == (instance.fuels, instance.vehicles):
        return instance
    return replace(instance, fuels=fuels, vehicles=vehicles)
