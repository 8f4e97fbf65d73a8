"""The routes of a VROOM solution: VROOM's own, or one that we wrote."""

from typing import Any

from emvrp_core.formats.routes.outline import ListedBreak, Outline
from emvrp_core.formats.vroom import entry
from emvrp_core.formats.vroom.kept import Numbering
from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Reload


def vroom_outlines(instance: Instance, document: Any, source: str) -> list[Outline]:
    """Its times rest on VROOM's own roads and whole seconds, so only the order is read."""
    if document.get("code") != 0:
        raise InputError(f"{source} is an error from VROOM, and has no routes. Solve it again.")
    numbers, findings = Numbering(instance), entry.VroomFindings(source)
    vehicles = {str(number): id for id, number in numbers.vehicles.items()}
    stops = {(numbers.types[id], str(number)): id for id, number in numbers.stops.items()}
    outlines = []
    for route in entry.Entry(document, "", findings).parts("routes"):
        vehicle = route.text("vehicle")
        outline = Outline(vehicles.get(vehicle, vehicle))
        for step in route.parts("steps"):
            kind, id = step.text("type"), step.text("id") or step.text("job")
            if kind in ("job", "pickup", "delivery"):
                outline.steps.append(stops.get((kind, id), f"{kind} {id}"))
            elif kind == "reload":
                outline.steps.append(Reload(step.text("description")))
            elif kind == "break":
                outline.steps.append(ListedBreak((step.number("service") or 0) / 60 or None))
        outlines.append(outline)
    refuse(findings.problems)
    return outlines
