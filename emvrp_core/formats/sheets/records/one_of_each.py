"""One table of each kind: those about the same things are joined, and the rest are named."""

from collections.abc import Sequence

from emvrp_core.formats.sheets.files.grid import is_blank
from emvrp_core.formats.sheets.findings import Findings, listed
from emvrp_core.formats.sheets.layout.fields import LISTS, MATRICES, Kind
from emvrp_core.formats.sheets.layout.joining import joined
from emvrp_core.formats.sheets.layout.table import Table

GUIDE_SHEET = "How to fill in"


def one_of_each(
    tables: Sequence[Table], findings: Findings
) -> tuple[dict[Kind, Table], list[Table]]:
    """The matrices come apart, as each profile has its own."""
    alike: dict[Kind, list[Table]] = {}
    for table in tables:
        alike.setdefault(table.kind, []).append(table)
    for grid in (table.grid for table in alike.pop("ignore", ())):
        if grid.name != GUIDE_SHEET and not all(map(is_blank, grid.rows)):
            findings.note(grid.source, "hidden, and not used." if grid.hidden else "not used.")
    matrices = [table for kind in MATRICES for table in alike.pop(kind, ())]
    by_kind = {
        kind: _the_one(joined(own, findings) if kind in LISTS and len(own) > 1 else own, findings)
        for kind, own in alike.items()
    }
    for table in (*by_kind.values(), *matrices):
        for note in table.grid.notes:
            findings.note("", note)
    return by_kind, matrices


def _the_one(tables: Sequence[Table], findings: Findings) -> Table:
    """Of a sheet for each day, the planner picks one."""
    first, by_name = tables[0], {table.grid.name: table for table in tables}
    if len(tables) == 1:
        return first
    kind, flag = first.kind, f'--sheet "{first.grid.name}={first.kind}"'
    text = f"Several tables look like {kind}: {listed([table.grid.name for table in tables])}."
    choices = {name: name for name in by_name}
    if name := findings.settle(
        f"{kind}-sheet", f"The {kind} to plan", choices, "", text, flag=flag
    ):
        return by_name[name]
    findings.problem("", f"{text} Say what each holds ({flag}), or join them.")
    return first
