"""The price of a plan in plain words, for a planner to pass on to a manager."""

from emvrp_core.analysis.choose import pick, priced_in_money
from emvrp_core.analysis.compare import Figures, difference, figures_of
from emvrp_core.model.figure_text import co2_text, cost_name, money_text
from emvrp_core.model.front import EQUAL_WITHIN, Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text, number_text

# Being on time costs almost nothing if it adds less than this share of the money, or one coin.
_NEGLIGIBLE_SHARE, _NEGLIGIBLE_MONEY = 0.01, 1.0


def price_sentence(instance: Instance, front: Front, index: int) -> str:
    """A plan against the most punctual one; that one against the cheapest."""
    least = f"least {cost_name(instance)}"
    if len(front.plans) == 1:
        which = "one plan" if front.proven else "of the plans found, one"
        return f"There is no trade-off: {which} has both the {least} and the least lateness."
    cheapest = "cheapest plan" if instance.objective == "money" else f"plan of {least}"
    punctual = pick(front, "least-late")
    other = pick(front, "cheapest") if index == punctual else index
    base, cheaper = figures_of(instance, [front.plans[punctual], front.plans[other]])
    negligible = _negligible(instance, base, cheaper)
    aim = "Being as punctual as possible" if base.late_stops else "Being on time"
    if index == punctual:
        state = f"No plan is less late: {_late(instance, base)}" if base.late_stops else ""
        verdict = " That costs almost nothing." * negligible
        return (
            f"{state or 'Every stop is on time'}.{verdict} The {cheapest} "
            f"{_saving(instance, base, cheaper)}, but {_late(instance, cheaper)}."
        )
    against = (
        f"the most punctual plan ({count_text(base.late_stops, 'stop')} late)"
        if base.late_stops
        else "the on-time plan"
    )
    verdict = f" {aim} costs almost nothing." * negligible
    saving = _saving(instance, base, cheaper)
    return f"Against {against}, this {saving}; {_late(instance, cheaper)}.{verdict}"


def _saving(instance: Instance, base: Figures, plan: Figures) -> str:
    """Less of the objective can still mean more of another figure."""
    saved: list[str] = []
    added: list[str] = []

    def note(before: float, after: float, text: str) -> None:
        if abs(after - before) >= 0.005:
            (saved if after < before else added).append(text)

    for unit in dict.fromkeys([*base.fuel, *plan.fuel]):
        before, after = base.fuel.get(unit, 0.0), plan.fuel.get(unit, 0.0)
        note(before, after, f"{number_text(_rounded(after - before))} {unit}")
    note(base.co2, plan.co2, co2_text(_rounded(plan.co2 - base.co2)))
    note(base.money, plan.money, money_text(instance, abs(plan.money - base.money)))
    daily = " a day" if saved else ""
    saved = saved or [f"{_percent(base.cost, plan.cost)} of the {cost_name(instance)}"]
    return f"saves {_listed(saved)}{daily}" + (f" and adds {_listed(added)}" if added else "")


def _late(instance: Instance, plan: Figures) -> str:
    minutes = " min" if instance.geographic else ""
    worst = f"{number_text(_rounded(plan.worst_overdue))}{minutes}"
    if plan.late_stops == 1:
        return f"1 stop is late, by {worst}"
    return f"{plan.late_stops:,} stops are late, the worst by {worst}"


def _negligible(instance: Instance, base: Figures, cheaper: Figures) -> bool:
    if priced_in_money(instance):
        return base.money - cheaper.money < max(_NEGLIGIBLE_SHARE * base.money, _NEGLIGIBLE_MONEY)
    return base.cost - cheaper.cost < _NEGLIGIBLE_SHARE * base.cost


def _percent(base: float, cost: float) -> str:
    percent = 100 * abs(difference(base, cost)) / max(base, EQUAL_WITHIN)
    if percent < 0.05:
        return "under 0.1%"
    return f"{round(percent, 1 if percent < 10 else None):,g}%"


def _rounded(change: float) -> float:
    return round(abs(change)) if abs(change) >= 10 else float(f"{abs(change):.2g}")


def _listed(texts: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(texts[:-1]), texts[-1])))
