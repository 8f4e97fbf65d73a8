"""One page for a manager: the trade-off, the chosen plan, what it saves, and the factors used."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from html import escape

from emvrp_core.formats.export import html_page
from emvrp_core.formats.export.report import PlanReport, Point
from emvrp_core.formats.export.totals import Totals
from emvrp_core.formats.export.trade_off_chart import trade_off_chart
from emvrp_core.formats.export.wording import NOT_SERVED
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.figure_text import cost_name, cost_title, hours_text, money_text, shown_cost
from emvrp_core.model.instance import Instance
from emvrp_core.model.rates import fleet_fuel
from emvrp_core.model.schedule import Evaluation
from emvrp_core.model.units import (
    count_text,
    distance_text,
    duration_text,
    number_text,
)

CHOSEN, TODAY = "Chosen plan", "Today's routes"
_MOST_VEHICLE_TYPES = 8


def manager_page(report: PlanReport) -> bytes:
    section = f"<section>\n{''.join(_parts(report))}</section>\n"
    return html_page.page(f"Summary: {report.title}", "manager.css", [section])


def _parts(report: PlanReport) -> Iterator[str]:
    instance, plans = report.instance, _compared_plans(report)
    yield f"<h1>{escape(instance.name)}</h1><p>{escape(report.subtitle)}</p>"
    yield f'<p class="lead">{escape(_headline(report))}</p><p>{escape(report.choice)}</p>'
    if report.left_out:
        left_out = f"{count_text(len(report.left_out), 'stop')}, which these figures leave out."
        yield html_page.alert(NOT_SERVED, [left_out])
    if broken := report.evaluation.violations:
        yield html_page.alert(f"This plan breaks {count_text(len(broken), 'rule')}", broken[:3])
    yield from _trade_off(report)
    yield _table("plans figures", _plan_rows(instance, plans))
    if report.baseline:
        yield f"<h2>Saving against today's routes</h2>{_table('figures', _savings(report))}"
        yield f'<p class="small">{escape(" ".join(_saving_notes(report, report.baseline)))}</p>'
    if factors := list(_factor_rows(report)):
        yield f"<h2>Factors used</h2>{_table('figures', factors[:_MOST_VEHICLE_TYPES])}"
        if more := len(factors[_MOST_VEHICLE_TYPES:]):
            yield f'<p class="small">And {count_text(more, "rarer type")} of vehicle.</p>'
    yield f'<p class="small">{escape(Totals(instance, report.evaluation.schedules).caveat)}</p>'
    yield html_page.credit(report)


def _headline(report: PlanReport) -> str:
    instance, plan = report.instance, report.evaluation
    late, stops = len(plan.late_visits), sum(len(s.stops) for s in plan.schedules)
    vehicles = count_text(len(plan.schedules), "vehicle")
    text = f"The plan serves {count_text(stops, 'stop')} with {vehicles}"
    text += f"; {late:,} {'is' if late == 1 else 'are'} late." if late else ", all on time."
    if report.baseline and (saved := report.baseline.money - plan.money):
        day, year = (money_text(instance, abs(saved) * days) for days in (1, report.days_per_year))
        more = "less" if saved > 0 else "more"
        text += f" It costs {day} a day {more} than today's routes, or {year} a year."
    return text


def _compared_plans(report: PlanReport) -> dict[str, Evaluation]:
    plans, front = {CHOSEN: report.evaluation}, report.front
    if front and len(front.plans) > 1:
        plans["Least late"] = evaluate(report.instance, front.plans[-1])
        plans[f"Least {cost_name(report.instance)}"] = evaluate(report.instance, front.plans[0])
    return plans | ({TODAY: report.baseline} if report.baseline else {})


def _trade_off(report: PlanReport) -> Iterator[str]:
    instance, front, name = report.instance, report.front, cost_name(report.instance)
    yield "<h2>The trade-off</h2>"
    if not front or len(front.plans) == 1:
        if front:
            yield f"<p>There is none: one plan has the least {name} and the least lateness.</p>"
        return

    def point(cost: float, lateness: float) -> Point:
        return lateness, shown_cost(instance, cost)

    marked = {CHOSEN: report.evaluation} | ({TODAY: report.baseline} if report.baseline else {})
    marks = {title: point(plan.cost, plan.lateness) for title, plan in marked.items()}
    lateness = "Late minutes" if instance.geographic else "Lateness"
    weighted = ", weighted by priority" * any(stop.priority != 1 for stop in instance.customers)
    yield f"<p>Each dot is a plan that no other beats on both {name} and lateness.</p>"
    points = [point(*costs) for costs in front.points]
    yield trade_off_chart(points, marks, lateness + weighted, cost_title(instance))


def _plan_rows(instance: Instance, plans: dict[str, Evaluation]) -> list[dict[str, str]]:
    columns = {}
    for name, plan in plans.items():
        worst = max((visit.overdue for visit in plan.late_visits), default=0.0)
        columns[name] = Totals(instance, plan.schedules).texts() | {
            "Late stops": f"{len(plan.late_visits):,}",
            "Worst delay": duration_text(instance, worst),
        }
    titles = dict.fromkeys(title for column in columns.values() for title in column)
    return [{"": t, **{name: c.get(t, "") for name, c in columns.items()}} for t in titles]


def _savings(report: PlanReport) -> list[dict[str, str]]:
    instance, before, after = report.instance, report.baseline, report.evaluation
    assert before is not None
    figures: list[tuple[str, float, Callable[[float], str]]] = [
        ("Distance", before.distance - after.distance, partial(distance_text, instance)),
        ("Hours", before.duration - after.duration, partial(hours_text, instance)),
    ]
    for unit in before.fuel | after.fuel:
        saved = before.fuel.get(unit, 0.0) - after.fuel.get(unit, 0.0)
        figures.append((f"Fuel ({unit})", saved, number_text))
    if before.co2 or after.co2:
        figures.append(("CO₂ (kg)", before.co2 - after.co2, number_text))
    if before.money or after.money:
        figures.append(("Money", before.money - after.money, partial(money_text, instance)))
    return [
        {"": period} | {name: _signed(saved * days, text) for name, saved, text in figures}
        for period, days in (("A day", 1), ("A year", report.days_per_year))
    ]


def _signed(saved: float, text: Callable[[float], str]) -> str:
    return text(abs(saved)) + (" more" if saved < -1e-9 else "")


def _saving_notes(report: PlanReport, today: Evaluation) -> Iterator[str]:
    yield f"A year is {number_text(report.days_per_year)} days like this one."
    served = [sum(len(s.stops) for s in plan.schedules) for plan in (today, report.evaluation)]
    if served[0] != served[1]:
        yield f"This is not like for like: today's routes serve {count_text(served[0], 'stop')}."
    if today.violations:
        yield f"Today's routes break {count_text(len(today.violations), 'rule')}."


def _factor_rows(report: PlanReport) -> Iterator[dict[str, str]]:
    instance, fleet = report.instance, fleet_fuel(report.instance)
    types: Counter[tuple[tuple[str, str], ...]] = Counter()
    for schedule in report.evaluation.schedules:
        row = instance.vehicle_index[schedule.vehicle.id]
        vehicle, fuel = fleet.vehicles[row], fleet.fuels[row]
        empty = vehicle.use_empty or 0.0
        full = empty if vehicle.use_full is None else vehicle.use_full
        use = " to ".join(dict.fromkeys(f"{round(figure, 2):g}" for figure in (empty, full)))
        shared = sum(other.name == vehicle.name for other in instance.vehicles) > 1
        own_name = ", ".join(filter(None, (vehicle.name * shared, vehicle.fuel)))
        one = fuel.unit.removesuffix("s") if fuel else ""
        costs = {"day": vehicle.fixed_cost, "km": vehicle.cost_per_km, "h": vehicle.cost_per_hour}
        cells = {
            "": f"{vehicle.preset} (estimate)" if vehicle.preset else own_name or "vehicle",
            "Per 100 km, empty to full": f"{use} {fuel.unit}" if fuel else "",
            "CO₂": f"{fuel.co2:g} kg/{one}" if fuel else "",
            "Fuel price": f"{_price(instance, fuel.price)}/{one}" if fuel else "",
            "Vehicle": ", ".join(f"{_price(instance, n)}/{per}" for per, n in costs.items() if n),
        }
        types[tuple(cells.items())] += bool(fuel or cells["Vehicle"])
    for items, count in (+types).most_common():
        yield dict(items) | {"": f"{count} × {items[0][1]}"}


def _price(instance: Instance, amount: float) -> str:
    """With all the decimals that were entered."""
    exact = f"{amount:,.4f}".removesuffix("0").removesuffix("0")
    return f"{instance.currency}{' ' * instance.currency[-1:].isalpha()}{exact}"


def _table(style: str, rows: list[dict[str, str]]) -> str:
    titles = [title for title in rows[0] if any(row[title] for row in rows)]
    lines = (html_page.row({title: escape(row[title]) for title in titles}) for row in rows)
    return f'<div class="scroll">{html_page.table(titles, lines, style)}</div>'
