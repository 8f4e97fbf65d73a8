"""Two plans' figures side by side, in a planner's units and words."""

from collections.abc import Iterator
from typing import NamedTuple

from emvrp_core.analysis.choose import priced_in_money
from emvrp_core.analysis.compare import Figures, difference
from emvrp_core.figures.wording import has_priorities, overdue_title, titled
from emvrp_core.model.figure_text import COST_NAMES, cost_name, cost_title
from emvrp_core.model.instance import Instance
from emvrp_core.model.rates import fleet_fuel
from emvrp_core.model.units import count_text, number_text, shown_energy


class Difference(NamedTuple):
    """One figure of two plans. Less is better for every figure."""

    title: str
    before: float
    after: float
    in_percent: bool = False
    money: bool = False

    def text(self, value: float) -> str:
        """Both values and their change are equally precise, unless that would hide one."""
        size = max(self.before, self.after)
        decimals = 0 if size >= 1000 else 1 if size >= 10 and not self.money else 2
        if size < 0.1 or not round(value, decimals):
            return number_text(value if size < 0.1 else float(f"{value:.1g}"))
        text = f"{value:,.{decimals}f}"
        return text.rstrip("0").rstrip(".") if decimals and not self.money else text

    @property
    def change(self) -> float:
        return difference(self.before, self.after)

    @property
    def change_text(self) -> str:
        """+3.1 (+2.5%), or nothing if there is no change."""
        if not self.change:
            return ""
        sign = "+" if self.change > 0 else "−"
        text = sign + self.text(abs(self.change))
        return f"{text} ({sign}{self.percent_text})" if self.in_percent and self.before else text

    @property
    def percent_text(self) -> str:
        percent = 100 * abs(self.change) / self.before
        decimals = 0 if percent >= 10 else 1 if percent >= 0.1 else 2
        return f"{max(percent, 0.01):,.{decimals}f}%"


def differences(instance: Instance, before: Figures, after: Figures) -> dict[str, Difference]:
    """By the names of the figures' fields, and "fuel:UNIT". The objective is "cost", and first."""
    hour = 60 if instance.geographic else 1

    def of(name: str, title: str, unit: float = 1) -> Difference:
        old, new = (getattr(figures, name) / unit for figures in (before, after))
        return Difference(title, old, new, name in COST_NAMES, money=name == "money")

    mark = ", estimated" * (before.estimated or after.estimated)
    found = {
        "overdue": of("overdue", overdue_title(instance)),
        "lateness": of("lateness", "Lateness by priority"),
        "late_stops": of("late_stops", "Late stops"),
        "worst_overdue": of("worst_overdue", titled(instance, "Worst delay", "min")),
        "vehicles": of("vehicles", "Vehicles used"),
        "unserved": of("unserved", "Stops not served"),
        "distance": of("distance", cost_title(instance, "distance")),
        "duration": of("duration", "Hours" if instance.geographic else "Duration", hour),
        "longest": of("longest", titled(instance, "Longest working day", "h"), hour),
        "shortest": of("shortest", titled(instance, "Shortest working day", "h"), hour),
        "energy": of("energy", cost_title(instance, "energy"), 1 / shown_energy(instance, 1.0)),
    }
    if not has_priorities(instance):
        del found["lateness"]
    for unit in dict.fromkeys([*before.fuel, *after.fuel]):
        amounts = before.fuel.get(unit, 0.0), after.fuel.get(unit, 0.0)
        found[f"fuel:{unit}"] = Difference(f"Fuel ({unit}){mark}", *amounts)
    if before.fuel or after.fuel or instance.objective == "co2":
        found["co2"] = of("co2", cost_title(instance, "co2") + mark)
    if priced_in_money(instance):
        mark = ", estimated" if fleet_fuel(instance).assumed_prices else mark
        found["money"] = of("money", cost_title(instance, "money") + mark)
    return {"cost": found.pop(instance.objective), **found}


def change_phrase(
    instance: Instance, before: Figures, after: Figures, *, matched: bool = False
) -> str:
    """2 more stops not served; 4.2% more energy and 12 fewer late minutes.

    If `after` was `matched` to be no later, how much less late it happens to be is no news.
    """
    cost, late, *unserved = _changes_in_words(instance, differences(instance, before, after))
    costs = f"{cost} and {late}"
    if matched and difference(before.lateness, after.lateness) <= 0:
        costs = f"{cost} while staying as punctual"
    return "; ".join([*unserved, costs])  # first, since leaving stops out passes for a saving


def _changes_in_words(instance: Instance, found: dict[str, Difference]) -> Iterator[str]:
    cost, late, unserved = found["cost"], found["overdue"], found["unserved"]
    if not cost.change:
        yield f"the same {cost_name(instance)}"
    else:
        amount = f"{cost.percent_text} " if cost.before else ""
        more, less = ("higher", "lower") if instance.objective == "money" else ("more", "less")
        yield f"{amount}{more if cost.change > 0 else less} {cost_name(instance)}"
    noun, fewer = ("late minutes", "fewer") if instance.geographic else ("lateness", "less")
    weighted = found.get("lateness")
    if weighted and weighted.change and weighted.change * late.change <= 0:
        late, noun = weighted, f"{noun} by priority"  # plain minutes would tell another story
    if late.change:
        yield f"{late.text(abs(late.change))} {'more' if late.change > 0 else fewer} {noun}"
    else:
        yield f"the same {noun}" if late.after else f"still no {noun}"
    if unserved.change:
        more = "more" if unserved.change > 0 else "fewer"
        yield f"{count_text(round(abs(unserved.change)), f'{more} stop')} not served"
