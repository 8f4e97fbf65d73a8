"""Some plan at once, for a run that ends before HiGHS has found its first."""

from emvrp_core.model.ends import completed
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.plan import Route
from emvrp_core.solvers.milp.arcs import ArcSet


def first_fit(arc_set: ArcSet) -> list[Route] | None:
    """Heaviest stop first, each to the first vehicle that can take it, visited by window."""
    instance = arc_set.instance
    vehicles = sorted((v for kind in arc_set.kinds for v in kind), key=lambda v: -v.capacity)
    everyone, routes = list(instance.customer_index), dict[str, Route]()
    for stop in sorted(instance.customers, key=lambda stop: -max(stop.quantity, stop.delivery)):
        for vehicle in vehicles:
            so_far = routes[vehicle.id].stops if vehicle.id in routes else ()
            stops = sorted((*so_far, stop.id), key=lambda id: instance.customer(id).earliest)
            [route] = completed(instance, [Route(vehicle.id, tuple(stops), None)])
            if not evaluate(instance, [route], unserved=everyone).violations:
                routes[vehicle.id] = route
                break
        else:
            return None
    return list(routes.values())
