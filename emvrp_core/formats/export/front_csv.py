"""Whole fronts as CSV: one row per plan."""

from emvrp_core.formats.export.columns import Column, Value
from emvrp_core.formats.export.csv_text import csv_bytes
from emvrp_core.formats.export.report import PlanReport
from emvrp_core.formats.export.totals import Totals
from emvrp_core.model.evaluator import plan_figures, plan_fuel, score_plans
from emvrp_core.model.front import Front
from emvrp_core.model.units import shown_energy

_FIGURES = (
    Column("distance", "Distance", "distance"),
    Column("vehicles", "Vehicles", "count"),
    Column("late_stops", "Late stops", "count"),
    Column("overdue", "Late time", "duration"),
    Column("worst_overdue", "Worst stop", "duration"),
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
    figures, fuel = plan_figures(instance, plans), plan_fuel(instance, plans)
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
        litres = fuel.pop("litres").tolist() if "litres" in fuel else [0] * len(plans)
        table["estimated_litres"] = list(litres)
        table["estimated_co2_kg"] = figures.co2.tolist()
        table["estimated_cost"] = figures.money.tolist()
        table |= {f"estimated_{unit.lower()}": used.tolist() for unit, used in fuel.items()}
        table["hours"] = (figures.duration / 60).tolist()
    if instance.objective != "energy":
        table["cost"] = [plan.cost for plan in plans]
    if named:
        table["method"] = [front.method] * len(plans)
        table["seed"] = [front.seed] * len(plans)
    return table
