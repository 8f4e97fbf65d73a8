"""What a stop's load asks of the route that serves it."""

from emvrp_core.model.instance import Customer, Instance


def needs_loading(stop: Customer) -> bool:
    """Whether something for it must be put on board at a depot."""
    return bool(stop.delivery or any(stop.deliveries.values()))


def partners(instance: Instance) -> dict[str, str]:
    """For each half of a pair, the other half."""
    drops = {stop.id: stop.deliver_to for stop in instance.customers if stop.deliver_to}
    return drops | {drop: pickup for pickup, drop in drops.items()}


def with_partner(instance: Instance, stop: str) -> tuple[str, ...]:
    """The stop alone, or both halves of its pair in the order of driving."""
    if (other := partners(instance).get(stop)) is None:
        return (stop,)
    return (stop, other) if instance.customer(stop).deliver_to else (other, stop)
