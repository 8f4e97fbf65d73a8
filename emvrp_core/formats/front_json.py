"""The front file."""

from typing import Any

from emvrp_core.formats.versioned_json import check_envelope, document_text, parse_document
from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front, Unserved
from emvrp_core.model.plan import Plan, Route
from emvrp_core.model.route_codec import (
    checked,
    checked_number,
    needs_version_2,
    route_from_json,
    route_to_json,
)

FORMAT, VERSION = "emvrp-front", 2


def front_to_json(front: Front) -> str:
    """As version 1 if that can hold it."""
    newer = any(
        plan.objective_value is not None or any(map(needs_version_2, plan.routes))
        for plan in front.plans
    )
    return document_text(
        {
            "format": FORMAT,
            "version": VERSION if newer else 1,
            "method": front.method,
            "proven": front.proven,
            "seconds": front.seconds,
            "seed": front.seed,
            "settings": dict(front.settings),
            "instance": {"name": front.instance_name, "fingerprint": front.instance_fingerprint},
            "unserved": [{"id": stop.id, "reason": stop.reason} for stop in front.unserved],
            "plans": [_plan_entry(plan) for plan in front.plans],
        }
    )


def front_from_json(text: str, source: str = "The front file") -> Front:
    """Checks the file's shape; whether it fits an instance is for the evaluator to say."""
    document = parse_document(text, source)
    check_envelope(document, FORMAT, VERSION, source)
    try:
        belongs_to = checked(document, "instance", dict, {})
        shared: dict[Route, Route] = {}
        front = Front(
            plans=tuple(_plan(entry, shared) for entry in checked(document, "plans", list)),
            method=checked(document, "method", str, "unknown"),
            proven=checked(document, "proven", bool, False),
            seconds=checked_number(document, "seconds", 0.0),
            unserved=tuple(
                Unserved(checked(entry, "id", str), checked(entry, "reason", str, ""))
                for entry in checked(document, "unserved", list, [])
            ),
            seed=None if document.get("seed") is None else checked(document, "seed", int),
            settings=checked(document, "settings", dict, {}),
            instance_name=checked(belongs_to, "name", str, ""),
            instance_fingerprint=checked(belongs_to, "fingerprint", str, ""),
        )
    except KeyError as error:
        raise InputError(
            f"{source}: a field {error} is missing or damaged. Solve again to write a new front."
        ) from None
    if not front.plans:
        raise InputError(f"{source} holds no plans. Solve again to write a new front.")
    return front


def _plan_entry(plan: Plan) -> dict[str, Any]:
    cost = {} if plan.objective_value is None else {"cost": plan.objective_value}
    routes = [route_to_json(route) for route in plan.routes]
    return cost | {"energy": plan.energy, "lateness": plan.lateness, "routes": routes}


def _plan(entry: Any, shared: dict[Route, Route]) -> Plan:
    routes = map(route_from_json, checked(entry, "routes", list))
    return Plan(
        tuple(shared.setdefault(route, route) for route in routes),  # most are in many plans
        checked_number(entry, "energy"),
        checked_number(entry, "lateness"),
        objective_value=checked_number(entry, "cost") if "cost" in entry else None,
    )
