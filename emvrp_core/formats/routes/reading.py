"""Reading and scoring a routes file of any supported kind, recognised by its content."""

from dataclasses import dataclass, replace

from emvrp_core.formats.routes import sol
from emvrp_core.formats.routes.assembly import routes_of
from emvrp_core.formats.routes.findings import Findings
from emvrp_core.formats.routes.header import find_header
from emvrp_core.formats.routes.table import listed_calls
from emvrp_core.formats.sheets.files.opening import is_workbook, read_grids
from emvrp_core.formats.text import decode_text
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.instance import Instance
from emvrp_core.model.plan import Route
from emvrp_core.model.schedule import Evaluation

ROUTES_ENDINGS = ("csv", "tsv", "txt", "xlsx", "xls", "ods", "sol")


@dataclass(frozen=True)
class RoutesFile:
    """Unknown ids stay in `routes`. The evaluation also lists faults that a Route cannot hold."""

    routes: tuple[Route, ...]
    notes: tuple[str, ...]
    evaluation: Evaluation


def read_routes(instance: Instance, data: bytes, source: str) -> RoutesFile:
    """Only who visits what, and in which order, is read. Times and costs are worked out anew."""
    findings = Findings()
    text = "" if is_workbook(data) else decode_text(data, source).text
    if text.lstrip().startswith("{"):
        raise InputError(
            f"{source} is JSON, not a routes file. If it is a front, 'emvrp export' writes one of "
            "its plans as a routes CSV."
        )
    grids = read_grids(data, source)
    # A table's rows start as those of a .sol file do, if a vehicle is called "Route 1: North".
    if sol.recognises(text) and not any(map(find_header, grids)):
        routes = sol.sol_routes(instance, text, source, findings)
    else:
        routes = routes_of(instance, listed_calls(instance, grids, source, findings), findings)
    evaluation = evaluate(instance, routes)
    evaluation = replace(evaluation, violations=(*findings.violations, *evaluation.violations))
    return RoutesFile(tuple(routes), tuple(f"{source}: {n}" for n in findings.notes), evaluation)
