"""Rules that cannot hold together, in an instance whose single values are all valid."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from emvrp_core.model.instance import Instance, Vehicle

MAX_LOAD_KINDS = 100
MAX_SKILLS = 1000


def rule_conflicts(instance: Instance) -> Iterator[str]:
    skills = {skill for stop in instance.customers for skill in stop.skills}
    for noun, count, most in (
        ("kinds of load", len(instance.load_kinds), MAX_LOAD_KINDS),
        ("skills", len(skills), MAX_SKILLS),
    ):
        if count > most:
            yield f"The stops name {count:,} {noun}, and the limit is {most:,}. Use fewer."
    yield from _pair_conflicts(instance)
    for vehicle in instance.vehicles:
        yield from (f"Vehicle {vehicle.id}, {problem}" for problem in _vehicle_conflicts(vehicle))
    if instance.objective == "money" and not has_money_figures(instance):
        yield (
            "objective: money needs money figures, and there are none. Give the vehicles a cost "
            "per day, km or hour, or their fuel a price; or choose another objective."
        )
    if instance.objective == "co2" and not any(map(_uses_fuel, instance.vehicles)):
        yield (
            "objective: co2 needs fuel figures, and there are none. Give the vehicles a fuel and "
            "its use per 100 km, or choose another objective."
        )


def has_money_figures(instance: Instance) -> bool:
    return any(
        v.fixed_cost
        or v.cost_per_km
        or v.cost_per_hour
        or (_uses_fuel(v) and instance.fuels[str(v.fuel)].price)
        for v in instance.vehicles
    )


def _uses_fuel(vehicle: Vehicle) -> bool:
    return bool(vehicle.fuel and (vehicle.use_empty or vehicle.use_full))


def _pair_conflicts(instance: Instance) -> Iterator[str]:
    for stop in instance.customers:
        where = f"Stop {stop.id}, deliver_to:"
        if stop.deliver_to == stop.id:
            yield f"{where} it names itself. Name the stop where its load is dropped."
        elif stop.deliver_to and stop.id in instance.pickup_for:
            yield (
                f"{where} it is already the drop for {instance.pickup_for[stop.id]}, which makes a "
                "chain or a loop of pairs. A stop is in one pair at most: add a second stop there."
            )
        elif stop.deliver_to and (other := instance.pickup_for[stop.deliver_to]) != stop.id:
            yield (
                f"{where} {stop.deliver_to} is also the drop for {other}. A stop is in one pair at "
                "most: add a second stop there."
            )


def _vehicle_conflicts(vehicle: Vehicle) -> Iterator[str]:
    if vehicle.shift_end is not None:
        shift = vehicle.shift_end - vehicle.shift_start
        for rule in vehicle.breaks:
            if rule.duration > shift:
                yield (
                    f"breaks: a break of {rule.duration:g} is longer than the shift of {shift:g}. "
                    "Shorten the break, or lengthen the shift."
                )
