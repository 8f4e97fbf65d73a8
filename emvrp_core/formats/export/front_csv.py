"""Whole fronts as CSV: one row per plan."""

from emvrp_core.formats.export.columns import ExportColumn, Value
from emvrp_core.formats.export.csv_text import csv_bytes
from emvrp_core.formats.export.report import PlanReport
from emvrp_core.formats.export.totals import Totals
from emvrp_core.model.drive import drive
from emvrp_core.model.evaluator import plan_figures, score_plans
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Plan
from emvrp_core.model.rates import fleet_fuel, rates
from emvrp_core.model.units import shown_energy

_FIGURES = (
    ExportColumn("distance", "Distance", "distance"),
    ExportColumn("vehicles", "Vehicles", "count"),
    ExportColumn("late_stops", "Late stops", "count"),
    ExportColumn("overdue", "Late time", "duration"),
    ExportColumn("worst_overdue", "Worst stop", "duration"),
)


def front_csv(report: PlanReport, european: bool = False) -> bytes:
    """Plans count from 1 in each front, as `--pick` does."""
    assert report.front is not None
    others = [front for front in report.other_fronts if front is not report.front]
    tables = [_table(report, front, bool(others)) for front in (report.front, *others)]
    rows = [row for table in tables for row in zip(*table.values(), strict=True)]
    return csv_bytes([list(tables[0]), *rows], european)


def _table(report: PlanReport, front: Front, named: bool) -> dict[str, list[Value]]:
    instance = report.instance
    plans = score_plans(instance, [plan.routes for plan in front.plans])
    figures, fuel = plan_figures(instance, plans), _fuel_by_unit(instance, plans)
    table: dict[str, list[Value]] = {
        "plan": list(range(1, len(plans) + 1)),
        "energy": [plan.energy for plan in plans],
        "lateness": [plan.lateness for plan in plans],
        **{c.field_name(instance): getattr(figures, c.key).tolist() for c in _FIGURES},
        "unserved_stops": [len(front.unserved)] * len(plans),
    }
    if instance.geographic:
        table["energy_tonne_km"] = [shown_energy(instance, plan.energy) for plan in plans]
    if Totals(instance, report.evaluation.schedules).has_units:
        table["estimated_litres"] = fuel.pop("litres", [0] * len(plans))
        table["estimated_co2_kg"] = figures.co2.tolist()
        table["estimated_cost"] = figures.money.tolist()
        table |= {f"estimated_{unit.lower()}": used for unit, used in fuel.items()}
        table["hours"] = (figures.duration / 60).tolist()
    if instance.objective != "energy":
        table["cost"] = [plan.cost for plan in plans]
    if named:
        table["method"] = [front.method] * len(plans)
        table["seed"] = [front.seed] * len(plans)
    return table


def _fuel_by_unit(instance: Instance, plans: list[Plan]) -> dict[str, list[Value]]:
    routes = list(dict.fromkeys(route for plan in plans for route in plan.routes))
    amounts = rates(instance, "fuel").of_routes(drive(instance, routes)).tolist()
    used = dict(zip(routes, amounts, strict=True))
    fuels = zip(instance.vehicles, fleet_fuel(instance).fuels, strict=True)
    units = {vehicle.id: fuel.unit for vehicle, fuel in fuels if fuel}
    return {
        unit: [sum(used[r] for r in plan.routes if units.get(r.vehicle) == unit) for plan in plans]
        for unit in dict.fromkeys(units.values())
    }
