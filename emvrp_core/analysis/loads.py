"""What a stop's load asks of the route that serves it."""

from emvrp_core.model.instance import Customer, Instance


def needs_loading(stop: Customer) -> bool:
    """Whether something for it must be put on board at a depot."""
    return bool(stop.delivery or any(stop.deliveries.values()))


def with_partner(instance: Instance, stop: str) -> tuple[str, ...]:
    """The stop alone, or both halves of its pair in the order of driving."""
    if drop := instance.customer(stop).deliver_to:
        return stop, drop
    return (instance.pickup_for[stop], stop) if stop in instance.pickup_for else (stop,)
