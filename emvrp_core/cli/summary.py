"""A front in a few lines: how it was found, and all the figures of its best-known plans."""

from collections.abc import Iterator

from emvrp_core.analysis.choose import pick, recommendation_text
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.figure_text import fuel_text, hours_text, money_text
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.rates import fleet_fuel
from emvrp_core.model.schedule import Evaluation
from emvrp_core.model.units import (
    count_text,
    distance_text,
    duration_text,
    energy_text,
    number_text,
)
from emvrp_core.travel.wording import distances_in_use


def summary(instance: Instance, front: Front, late_price: float | None = None) -> Iterator[str]:
    quality = "proven complete" if front.proven else "the best found, not proven"
    yield (
        f"{instance.name}: {count_text(len(front.plans), 'plan')} by {front.method} "
        f"in {front.seconds:.1f} s ({quality})."
    )
    yield distances_in_use(instance)
    if instance.objective != "energy":
        yield f"Lateness is traded against {instance.objective.replace('co2', 'CO2')}."
    if front.unserved:
        yield f"Every plan leaves out {count_text(len(front.unserved), 'stop')}."
    cheap_end = "least-energy" if instance.objective == "energy" else "cheapest"
    rules = (cheap_end, "balanced", "recommended", "least-late")
    picks = {rule: pick(front, rule, instance, late_price) for rule in rules}
    results = {number: evaluate(instance, front.plans[number]) for number in picks.values()}
    for figures in (_plan_figures, _day_figures):
        rows = {rule: figures(instance, results[number]) for rule, number in picks.items()}
        yield ""
        yield from table_lines(
            {rule: {"plan": str(picks[rule] + 1)} | rows[rule] for rule in rules}
        )
    yield ""
    yield recommendation_text(instance, late_price)
    if any(result.estimated for result in results.values()):
        yield "Vehicles without fuel figures have an estimate by their weight."
    if fleet_fuel(instance).assumed_prices:
        yield "Money is fuel at an assumed price, since the input gives no prices or costs."


def _plan_figures(instance: Instance, result: Evaluation) -> dict[str, str]:
    return {
        "energy": energy_text(instance, result.energy),
        "lateness": duration_text(instance, result.lateness),
        "late stops": str(len(result.late_visits)),
        "distance": distance_text(instance, result.distance),
        "vehicles": str(len(result.schedules)),
    }


def _day_figures(instance: Instance, result: Evaluation) -> dict[str, str]:
    days = [schedule.working for schedule in result.schedules] or [0.0]
    figures = {
        "hours" if instance.geographic else "duration": hours_text(instance, result.duration),
        "work per vehicle": " to ".join(hours_text(instance, end(days)) for end in (min, max)),
    }
    if result.fuel:
        figures |= {"fuel": fuel_text(result.fuel), "CO2": f"{number_text(result.co2)} kg"}
    if result.money:
        figures["money"] = money_text(instance, result.money)
    return figures


def table_lines(rows: dict[str, dict[str, str]]) -> Iterator[str]:
    titles = list(dict.fromkeys(title for row in rows.values() for title in row))
    lines = [
        ["", *titles],
        *([name, *(row.get(t, "") for t in titles)] for name, row in rows.items()),
    ]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for name, *cells in lines:
        yield "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
