"""What is plain before any solving: stops that cannot be served or be on time, and memory."""

from emvrp_core.cli.console import say
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.units import count_text, duration_text
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.diagnosis import always_late, impossible_stops

_NAMED = 10


def warn_before_solving(instance: Instance, *, here: bool = True) -> None:
    """Memory matters only if it is solved `here`."""
    if here and (need := dispatch.memory_need(instance)):
        say(f"Note: {need}")
    impossible = impossible_stops(instance, instance.vehicles, {})
    by_reason: dict[str, list[str]] = {}
    for id, reason in impossible.items():
        by_reason.setdefault(reason, []).append(label(instance.customer(id)))
    for reason, stops in list(by_reason.items())[:_NAMED]:
        say(f"Note: no plan can serve {_some(stops)}. {reason}")
    if len(by_reason) > _NAMED:
        say(f"Note: in all, no plan can serve {count_text(len(impossible), 'stop')}.")
    if late := {id: by for id, by in always_late(instance).items() if id not in impossible}:
        named = [
            f"{label(instance.customer(id))} by {duration_text(instance, late[id])}"
            for id in sorted(late, key=late.__getitem__, reverse=True)
        ]
        say(f"Note: {count_text(len(late), 'stop')} will be late under any plan: {_some(named)}.")


def _some(names: list[str]) -> str:
    return ", ".join(names[:_NAMED]) + ", and others" * (len(names) > _NAMED)
