"""Distance, hours, vehicles, fuel, CO2 and money, of one vehicle or the day, for every export."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from emvrp_core.formats.export.columns import ExportColumn, Row
from emvrp_core.model.figure_text import fuel_text, hours_text, money_text
from emvrp_core.model.instance import Instance
from emvrp_core.model.parts import Fuel
from emvrp_core.model.rates import fleet_fuel
from emvrp_core.model.schedule import Schedule
from emvrp_core.model.units import distance_text, number_text

_IN_JSON = ("energy", "lateness", "distance", "cost", "duration", "driving", "working", "waiting")


@dataclass(frozen=True)
class Totals:
    """Sums of the evaluator's figures. `hours` run from each departure to its route's end."""

    instance: Instance
    schedules: Sequence[Schedule]

    def sum(self, figure: str) -> float:
        return math.fsum(getattr(schedule, figure) for schedule in self.schedules)

    @property
    def hours(self) -> float:
        return self.sum("duration") / 60

    @cached_property
    def by_fuel(self) -> dict[str, tuple[Fuel, float]]:
        """By the fuel's name: its factors, and the amount used."""
        fleet = fleet_fuel(self.instance)
        used: dict[str, tuple[Fuel, float]] = {}
        for schedule in self.schedules:
            row = self.instance.vehicle_index[schedule.vehicle.id]
            if (fuel := fleet.fuels[row]) and (name := fleet.vehicles[row].fuel):
                used[name] = fuel, used.get(name, (fuel, 0.0))[1] + schedule.fuel
        return used

    @cached_property
    def fuel(self) -> dict[str, float]:
        """By unit, such as litres and kWh."""
        units = dict.fromkeys(s.fuel_unit for s in self.schedules if s.fuel_unit)
        return {u: math.fsum(s.fuel for s in self.schedules if s.fuel_unit == u) for u in units}

    @property
    def has_units(self) -> bool:
        """A planar instance without fuel or money figures has nothing to add to its distance."""
        return self.instance.geographic or bool(self.fuel or self.sum("money"))

    @property
    def caveat(self) -> str:
        estimated = sum(bool(schedule.preset) for schedule in self.schedules)
        whose = "" if estimated == len(self.schedules) else f" of {estimated:,} of the vehicles"
        sentences = [f"The fuel use{whose} is an estimate, from the figures of typical vehicles."]
        sentences *= bool(estimated)
        if fleet_fuel(self.instance).assumed_prices and self.fuel:
            sentences.append("Money is fuel alone, at an assumed price.")
        return " ".join(sentences)

    def columns(self) -> list[ExportColumn]:
        if not self.has_units:
            return [ExportColumn("duration", "Duration", "duration")]
        return [
            ExportColumn("hours", "Hours", "amount"),
            *(
                ExportColumn(f"fuel_{unit.lower()}", f"Fuel ({unit})", "amount")
                for unit in self.fuel
            ),
            ExportColumn("co2_kg", "CO₂ (kg)", "amount"),
            ExportColumn("money", f"Money ({self.instance.currency})", "money"),
        ]

    def cells(self) -> Row:
        return {
            "duration": self.sum("duration"),
            "hours": self.hours,
            **{f"fuel_{unit.lower()}": amount for unit, amount in self.fuel.items()},
            "co2_kg": self.sum("co2"),
            "money": self.sum("money"),
        }

    def texts(self) -> dict[str, str]:
        instance = self.instance
        texts = {
            "Vehicles": f"{len(self.schedules):,}",
            "Distance": distance_text(instance, self.sum("distance")),
            "Hours" if instance.geographic else "Duration": hours_text(
                instance, self.sum("duration")
            ),
        }
        if self.fuel:
            texts |= {"Fuel": fuel_text(self.fuel), "CO₂": f"{number_text(self.sum('co2'))} kg"}
        if self.has_units:
            texts["Money"] = money_text(instance, self.sum("money"))
        return texts

    @property
    def sentence(self) -> str:
        return ", ".join(f"{title}: {text}" for title, text in self.texts().items()) + "."

    def as_json(self) -> dict[str, Any]:
        return {
            **{figure: self.sum(figure) for figure in _IN_JSON},
            "hours": self.hours,
            "vehicles": len(self.schedules),
            "stops": sum(len(schedule.route.stops) for schedule in self.schedules),
            "late_stops": sum(v.late for schedule in self.schedules for v in schedule.visits),
            "fuel": self.fuel,
            "co2": self.sum("co2"),
            "money": self.sum("money"),
            "estimated": any(schedule.preset for schedule in self.schedules),
        }
