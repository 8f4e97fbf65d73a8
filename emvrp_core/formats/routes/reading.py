"""Reading and scoring a routes file of any supported kind, recognised by its content."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from emvrp_core.formats.front_json import front_from_json
from emvrp_core.formats.routes import sol
from emvrp_core.formats.routes.assembly import outlines_of
from emvrp_core.formats.routes.completion import routes_of
from emvrp_core.formats.routes.findings import RouteFindings
from emvrp_core.formats.routes.header import find_header
from emvrp_core.formats.routes.table import listed_calls
from emvrp_core.formats.routes.vroom import vroom_outlines
from emvrp_core.formats.sheets.files.opening import is_workbook, read_grids
from emvrp_core.formats.text import decode_text
from emvrp_core.formats.versioned_json import parse_document
from emvrp_core.formats.vroom.kept import is_solution
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Route
from emvrp_core.model.schedule import Evaluation

ROUTES_ENDINGS = ("csv", "tsv", "txt", "xlsx", "xls", "ods", "sol", "json")

Pick = Callable[[Front], int]


@dataclass(frozen=True)
class RoutesFile:
    """Unknown ids stay in `routes`. The evaluation also lists faults that a Route cannot hold.

    `arrivals` and `left_out` are the file's own times and reasons, by stop, where it has them.
    """

    routes: tuple[Route, ...]
    notes: tuple[str, ...]
    evaluation: Evaluation
    arrivals: Mapping[str, float]
    left_out: Mapping[str, str]


def read_routes(
    instance: Instance, data: bytes, source: str, pick: Pick | None = None
) -> RoutesFile:
    """Who visits what is read, with breaks and departures. Other times and costs are worked out.

    Of a front file, `pick` chooses the plan; by default it is the least late.
    """
    findings = RouteFindings()
    text = "" if is_workbook(data) else decode_text(data, source).text
    if text.lstrip().startswith("{"):
        routes = _json_routes(instance, text, source, pick, findings)
    else:
        grids = read_grids(data, source)
        # A table's rows start as those of a .sol file do, if a vehicle is called "Route 1: North".
        if sol.recognises(text) and not any(map(find_header, grids)):
            outlines = sol.sol_outlines(instance, text, source, findings)
        else:
            calls = listed_calls(instance, grids, source, findings)
            outlines = outlines_of(instance, calls, findings)
        routes = routes_of(instance, outlines, findings)
    evaluation = evaluate(instance, routes)
    evaluation = replace(evaluation, violations=(*findings.violations, *evaluation.violations))
    notes = tuple(f"{source}: {note}" for note in findings.notes)
    return RoutesFile(tuple(routes), notes, evaluation, findings.arrivals, findings.left_out)


def _json_routes(
    instance: Instance, text: str, source: str, pick: Pick | None, findings: RouteFindings
) -> list[Route]:
    """A front's routes are whole, and are taken as they stand."""
    if '"emvrp-front"' not in text:
        if is_solution(document := parse_document(text, source)):
            return routes_of(instance, vroom_outlines(instance, document, source), findings)
        raise InputError(
            f"{source} is JSON, but neither a front file nor a VROOM solution. Give one of those, "
            "a routes CSV or a plan workbook."
        )
    front = front_from_json(text, source)
    lateness = [plan.lateness for plan in front.plans]
    index = pick(front) if pick else lateness.index(min(lateness))
    if len(front.plans) > 1:
        which = "" if pick else ", the least late"
        findings.notes.append(f"this is plan {index + 1:,} of its {len(front.plans):,}{which}.")
    findings.left_out |= {stop.id: stop.reason for stop in front.unserved}
    return [route for route in front.plans[index].routes if route.stops]
