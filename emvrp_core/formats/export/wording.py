"""Phrases that the exports for people share."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from emvrp_core.formats.export.report import PlanReport, ends_open
from emvrp_core.model.instance import Customer, Instance, label
from emvrp_core.model.schedule import Schedule, Visit
from emvrp_core.model.units import (
    count_text,
    distance_text,
    duration_text,
    energy_text,
    number_text,
    time_text,
    weight_text,
)

NOT_SERVED = "NOT SERVED"
_PLURAL = re.compile(r"(?<=x)es$|(?<=[a-z]{2}[b-hj-rtv-z])s$")


class Load(NamedTuple):
    weight: float
    kinds: Mapping[str, float]

    def parts(self, instance: Instance) -> list[str]:
        """Such as 40 kg and 2 pallets; none for an empty load."""
        weight = [weight_text(instance, self.weight)] if round(self.weight, 9) else []
        return weight + [_amount_text(n, kind) for kind, n in self.kinds.items() if round(n, 9)]

    def text(self, instance: Instance) -> str:
        return ", ".join(self.parts(instance))


def _amount_text(amount: float, kind: str) -> str:
    """Planners name a kind in the plural."""
    number = number_text(amount)
    return f"{number} {_PLURAL.sub('', kind) if number == '1' else kind}"


def plan_summary(report: PlanReport) -> str:
    instance, evaluation = report.instance, report.evaluation
    stops = sum(len(schedule.stops) for schedule in evaluation.schedules)
    return (
        f"{count_text(len(evaluation.schedules), 'vehicle')}, {count_text(stops, 'stop')}, "
        f"distance {distance_text(instance, evaluation.distance)}, "
        f"energy {energy_text(instance, evaluation.energy)}, "
        f"lateness {duration_text(instance, evaluation.lateness)}"
    )


def window_text(instance: Instance, stop: Customer) -> str:
    """Such as "by 12:00, from 13:30"."""
    return ", ".join(_period_text(instance, *period) for period in open_periods(stop))


def open_periods(stop: Customer) -> Iterator[tuple[float, float | None]]:
    opens = stop.earliest
    for shuts, reopens in sorted(stop.closed):
        if stop.latest is not None and shuts >= stop.latest:
            break
        if shuts >= opens:
            yield opens, shuts
            if stop.latest is not None and reopens > stop.latest:
                return
        opens = max(opens, reopens)
    yield opens, stop.latest if stop.latest is None else max(opens, stop.latest)


def _period_text(instance: Instance, start: float, end: float | None) -> str:
    opens = time_text(instance, start)
    if end is None:
        return f"from {opens}" if start else "any time"
    return f"{opens}–{time_text(instance, end)}" if start else f"by {time_text(instance, end)}"


def tasks(report: PlanReport, schedule: Schedule) -> Iterator[tuple[Visit, list[str]]]:
    """Each visit, with what is loaded and unloaded there."""
    on_board = Load(0.0, {})
    for visit in schedule.visits:
        leaving = Load(visit.load, visit.loads)
        if visit.kind == "stop":
            assert isinstance(visit.place, Customer)
            moves = _moves_at(report, visit.place)
        elif visit.kind == "break" or (visit.kind == "end" and ends_open(schedule)):
            moves = []
        else:
            moves = [("Unload {}", on_board)]
            moves += [("Load {}", leaving)] if visit.kind != "end" else []
        texts = ((form, load.text(report.instance)) for form, load in moves)
        yield visit, [form.replace("{}", text, 1) for form, text in texts if text]
        on_board = leaving


def collected_at(instance: Instance, stop: Customer) -> Customer | None:
    """For the second stop of a pair, the first."""
    origin = instance.pickup_for.get(stop.id)
    return instance.customer(origin) if origin else None


def _moves_at(report: PlanReport, stop: Customer) -> list[tuple[str, Load]]:
    moves = [("Deliver {}", Load(stop.delivery, stop.deliveries))]
    if origin := collected_at(report.instance, stop):
        moves.append((f"Drop {{}} from {label(origin)}", Load(origin.quantity, origin.quantities)))
    target = f" for {label(report.instance.customer(stop.deliver_to))}" if stop.deliver_to else ""
    return [*moves, ("Pick up {}" + target, Load(stop.quantity, stop.quantities))]
