"""Jobs and shipments as stops."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from emvrp_core.formats.vroom.clock import Clock
from emvrp_core.formats.vroom.entry import Entry
from emvrp_core.formats.vroom.kept import kind_name
from emvrp_core.formats.vroom.places import Location, site_of
from emvrp_core.model.instance import Customer


class VroomTask(NamedTuple):
    """`order` holds the skills and the priority: the job itself, or the task's shipment."""

    type: str
    id: str
    entry: Entry
    order: Entry
    site: Location
    windows: list[list[float]]
    pickup: list[float]
    delivery: list[float]


def tasks_of(problem: Entry) -> list[VroomTask]:
    """A shipment's delivery follows its pickup."""
    tasks = []
    for job in problem.parts("jobs"):
        delivered = "delivery" if "delivery" in job or "pickup" in job else "amount"
        tasks.append(_task("job", job, job, job.amounts("pickup"), job.amounts(delivered)))
    for shipment in problem.parts("shipments"):
        if "pickup" not in shipment or "delivery" not in shipment:
            shipment.problem('it needs both a "pickup" and a "delivery". Add the missing one.')
            continue
        amount = shipment.amounts("amount")
        tasks.append(_task("pickup", shipment.part("pickup"), shipment, amount, []))
        tasks.append(_task("delivery", shipment.part("delivery"), shipment, [], []))
    return tasks


def customers_of(
    tasks: Sequence[VroomTask], clock: Clock, vehicle_types: set[str]
) -> list[Customer]:
    ids, stops = _own_ids(tasks), []
    for at, task in enumerate(tasks):
        stops.append(
            Customer(
                ids[at],
                name=task.entry.text("description"),
                priority=1.0 + (task.order.number("priority") or 0),
                skills=task.order.skills(),
                deliver_to=ids[at + 1] if task.type == "pickup" else None,
                service=_task_minutes(task.entry, "service", vehicle_types),
                setup=_task_minutes(task.entry, "setup", vehicle_types),
                **task.site.fields(),
                **_window_fields(task.windows, clock),
                **load_fields(task.pickup, "quantity", "quantities"),
                **load_fields(task.delivery, "delivery", "deliveries"),
            )
        )
    return stops


def load_fields(amounts: Sequence[float], weight: str, others: str) -> dict[str, Any]:
    kinds = {kind_name(at): float(amount) for at, amount in enumerate(amounts) if at}
    return {weight: float(amounts[0]) if amounts else 0.0, others: kinds}


def _task(type: str, entry: Entry, order: Entry, *loads: list[float]) -> VroomTask:
    site = site_of(entry, "location")
    if site is None and "location" not in entry and "location_index" not in entry:
        entry.problem('it has no "location". Add [longitude, latitude], or a "location_index".')
    return VroomTask(
        type, entry.id(), entry, order, site or Location(entry), entry.windows(), *loads
    )


def _own_ids(tasks: Sequence[VroomTask]) -> list[str]:
    """A job, a pickup and a delivery may share an id in VROOM. Our stops may not."""
    uses, seen = Counter(task.id for task in tasks), set()
    for task in tasks:
        if (task.type, task.id) in seen and "id" in task.entry:
            task.entry.problem(f"another {task.type} has the id {task.id}. Give each its own.")
        seen.add((task.type, task.id))
    return [t.id if t.type == "job" or uses[t.id] == 1 else f"{t.type} {t.id}" for t in tasks]


def _task_minutes(entry: Entry, key: str, vehicle_types: set[str]) -> float:
    usual = entry.number(key) or 0
    if f"{key}_per_type" not in entry:
        return usual / 60
    by_type = entry.part(f"{key}_per_type")
    given = {name: by_type.number(name) or 0 for name in by_type.keys()}  # noqa: SIM118
    seconds = {given.get(name, usual) for name in vehicle_types}
    if len(seconds) > 1:
        entry.findings.notes.append(
            f"{key}_per_type is not applied by type: every vehicle gets the longest of the times."
        )
    return max(seconds, default=usual) / 60


def _window_fields(windows: list[list[float]], clock: Clock) -> dict[str, Any]:
    if not windows:
        return {}
    (opens, closes), *later = sorted(windows)
    closed = []
    for start, end in later:
        if start > closes:
            closed.append((clock.minutes(closes), clock.minutes(start)))
        closes = max(closes, end)
    closed = [(start, end) for start, end in closed if start < end]
    return {"earliest": clock.minutes(opens), "latest": clock.end(closes), "closed": closed}
