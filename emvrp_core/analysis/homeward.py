"""The one switch "every vehicle returns home"."""

from dataclasses import replace

from emvrp_core.model.instance import Instance


def all_return_home(instance: Instance) -> bool:
    return all(vehicle.end_depot == vehicle.depot for vehicle in instance.vehicles)


def with_return_home(instance: Instance, home: bool = True) -> Instance:
    """Switched off, every vehicle that ends at a depot ends at the best one."""
    fleet = (
        replace(v, end_depot=v.depot if home else None, open_end=v.open_end and not home)
        for v in instance.vehicles
    )
    return replace(instance, vehicles=tuple(fleet))
