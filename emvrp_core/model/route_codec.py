"""A route as JSON, for every file and store that holds one."""

from typing import Any

from emvrp_core.model.plan import Break, Reload, Route, Step, WaitUntil


def route_to_json(route: Route) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "vehicle": route.vehicle,
        "stops": list(route.stops),
        "end_depot": route.end_depot,
    }
    if route.departure is not None:
        entry["departure"] = float(route.departure)
    if route.steps:
        entry["steps"] = [_step_to_json(step) for step in route.steps]
    return entry


def route_from_json(entry: Any) -> Route:
    """Raises KeyError with the name of a field that is missing or damaged."""
    stops = checked(entry, "stops", list)
    if not set(map(type, stops)) <= {str}:
        raise KeyError("stops")
    steps = [_step_from_json(step) for step in checked(entry, "steps", list, [])]
    if steps and [step for step in steps if isinstance(step, str)] != stops:
        raise KeyError("steps")
    return Route(
        checked(entry, "vehicle", str),
        stops,
        None if entry["end_depot"] is None else checked(entry, "end_depot", str),
        steps=tuple(steps),
        departure=None if entry.get("departure") is None else checked_number(entry, "departure"),
    )


def needs_version_2(route: Route) -> bool:
    return bool(route.steps) or route.departure is not None or route.end_depot is None


def checked(entry: Any, key: str, kind: type | tuple[type, ...], default: Any = None) -> Any:
    value = entry.get(key, default) if isinstance(entry, dict) else None
    if not isinstance(value, kind):
        raise KeyError(key)
    return value


def checked_number(entry: Any, key: str, default: float | None = None) -> float:
    value = checked(entry, key, (int, float), default)
    if not abs(value) < 1e300:
        raise KeyError(key)
    return float(value)


def _step_to_json(step: Step) -> Any:
    match step:
        case Reload(depot):
            return {"reload": depot}
        case Break(duration, start):
            return {"break": float(duration), "start": float(start)}
        case WaitUntil(time):
            return {"wait_until": float(time)}
    return step


def _step_from_json(entry: Any) -> Step:
    match entry:
        case str():
            return entry
        case {"reload": str(depot)}:
            return Reload(depot)
        case {"break": _} if checked_number(entry, "break") >= 0:
            return Break(checked_number(entry, "break"), checked_number(entry, "start"))
        case {"wait_until": _}:
            return WaitUntil(checked_number(entry, "wait_until"))
    raise KeyError("steps")
