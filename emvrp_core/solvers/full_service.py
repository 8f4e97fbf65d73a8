"""What the methods that must serve every stop cannot take."""

from collections.abc import Iterator

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.units import count_text
from emvrp_core.solvers.diagnosis import impossible_stops, shortfall

_USE_SEARCH = "use the method search, which plans as many stops as fit"


def obstacles(method: str, instance: Instance, *sizes: tuple[str, int, int]) -> Iterator[str]:
    """Each of `sizes` is a noun, how many there are, and how many the method takes."""
    for noun, count, most in sizes:
        if count > most:
            yield (
                f"The method {method} takes up to {most:,} {noun}, and there are {count:,}. "
                "Use the method search."
            )
            return
    remedy = f"The method {method} must serve every stop: change that, or {_USE_SEARCH}."
    if reason := shortfall(instance, instance.customers, instance.vehicles):
        yield f"The fleet is too small: {reason}. {remedy}"
        return
    for id, reason in impossible_stops(instance, instance.vehicles, {}).items():
        yield f"Stop {label(instance.customer(id))} cannot be served. {reason} {remedy}"


def no_plan(method: str, instance: Instance, certain: bool) -> InputError:
    stops = count_text(len(instance.customers), "stop")
    if certain:
        return InputError(
            f"No plan serves all {stops} within each capacity, shift_end, limit and open road. "
            f"Add vehicles, or {_USE_SEARCH}."
        )
    return InputError(
        f"The method {method} ended before it had a plan for all {stops}. "
        f"Allow it longer, or {_USE_SEARCH}."
    )
