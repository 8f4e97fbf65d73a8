"""What stops need and what vehicles have, from lists and from columns of yes and no."""

from collections.abc import Mapping, Sequence

from emvrp_core.formats.sheets.cells.skill_names import (
    is_known_skill,
    mean_the_same,
    means_no_skill,
    skill_in_header,
)
from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.findings import rows_text
from emvrp_core.formats.sheets.layout.fields import Kind
from emvrp_core.formats.sheets.layout.fitting import is_yes_no
from emvrp_core.formats.sheets.layout.table import Column
from emvrp_core.formats.sheets.records.reader import Reader
from emvrp_core.model.instance import Vehicle

Skills = list[tuple[str, ...] | None]  # for each row
_NONE = "none"
_MOST_QUESTIONS = 12


def read_skills(
    readers: Mapping[Kind, Reader], fleet: Sequence[Vehicle] | None
) -> dict[Kind, Skills]:
    """Needs take the fleet's spelling. `fleet` stands in where there is no table of vehicles."""
    stops, vehicles = readers.get("stops"), readers.get("vehicles")
    has = _listed(vehicles) if vehicles else [list(vehicle.skills) for vehicle in fleet or ()]
    offered = {squashed(name): name for names in reversed(has) for name in names}
    ticked = _yes_no_columns(vehicles) if vehicles else {}
    for column, name in ticked.items():
        ticked[column] = offered.setdefault(squashed(name), name)
    skills: dict[Kind, Skills] = {}
    if stops:
        skills["stops"] = _needs(
            stops, offered, {n for names in has for n in names}, bool(vehicles or fleet)
        )
    if vehicles:
        needed = {name for names in skills.get("stops", ()) for name in names or ()}
        for column, name in ticked.items():
            if column.field or name in needed:
                _tick(vehicles, column, name, has)
        exact = vehicles.context.exact
        skills["vehicles"] = [_once(n if exact else [offered[squashed(s)] for s in n]) for n in has]
    return skills


def _needs(
    stops: Reader, offered: Mapping[str, str], verbatim: set[str], knows_fleet: bool
) -> Skills:
    needs = _listed_needs(stops, offered, verbatim, asks=knows_fleet and not stops.context.exact)
    for column, name in _yes_no_columns(stops).items():
        if not (column.field or squashed(name) in offered):
            continue
        field = column.field or f"skill:{name}"
        stops.remap(column.index, field, settled=column.chosen)
        if not any(stops.answers(field)):
            continue
        skill = _paired(stops, field, name, offered, []) if knows_fleet else name
        if skill == _NONE:
            stops.remap(column.index, "", settled=True)
        else:
            _tick(stops, stops.table.columns[column.index], skill, needs)
    return [_once(names) for names in needs]


def _listed_needs(
    stops: Reader, offered: Mapping[str, str], verbatim: set[str], asks: bool
) -> list[list[str]]:
    needs, columns = _listed(stops), stops.table.keyed("skills")
    if not columns:
        return needs
    rows: dict[str, list[int]] = {}
    for number, names in zip(stops.numbers, needs, strict=True):
        for name in names:
            rows.setdefault(name, []).append(number)
    pairing = {name: name if name in verbatim else offered.get(squashed(name), "") for name in rows}
    for count, name in enumerate([name for name, skill in pairing.items() if not skill]):
        # Beside a fleet with no equipment at all, "call before arrival" is a remark.
        is_remark = asks and not offered and " " in name and not is_known_skill(name)
        if asks and count < _MOST_QUESTIONS:
            skill = _paired(stops, columns[0].field, name, offered, [] if is_remark else rows[name])
        else:
            skill = _NONE if is_remark else name
        pairing[name] = "" if asks and skill == _NONE else skill
    as_stored = [stops.stored(cell) is not None for cell in stops.cells(columns[0].field)]
    for column in columns if pairing and not any(pairing.values()) else ():
        stops.remap(column.index, "", settled=True)
    return [
        names if is_stored else [pairing[name] for name in names if pairing[name]]
        for names, is_stored in zip(needs, as_stored, strict=True)
    ]


def _paired(
    stops: Reader, field: str, need: str, offered: Mapping[str, str], rows: list[int]
) -> str:
    """`rows` are those that certainly need it; without any, an unmatched need is passed over."""
    alike = [name for name in offered.values() if squashed(name) == squashed(need)]
    alike += [name for name in offered.values() if mean_the_same(need, name)]
    choices = {name: f"Vehicles with: {name}" for name in offered.values()}
    if not alike:
        choices[need] = f"Vehicles with: {need} (there are none)"
    choices[_NONE] = "Any vehicle"
    if alike:
        default, text = alike[0], f"stops marked '{need}' need a vehicle with '{alike[0]}'."
    elif rows:
        default, text = need, f"no vehicle has '{need}', so none can serve {rows_text(rows)}."
    else:
        default, text = _NONE, f"no column of the vehicles matches '{need}', so any vehicle may go."
    question = f"Stops marked '{need}' go on"
    return stops.settle(
        f"skill:{need}", question, choices, default, text, field, doubtful=not alike
    )


def _listed(reader: Reader) -> list[list[str]]:
    """In lower case, as skills match whatever their case."""
    skills: list[list[str]] = [[] for _ in reader.rows]
    for column in reader.table.keyed("skills"):
        for own, names in zip(skills, reader.lists(column.field), strict=True):
            if reader.context.exact:
                own += map(str, names or ())
                continue
            parts = (
                part for name in names or () if not means_no_skill(name) for part in _parts(name)
            )
            own += (" ".join(part.lower().split()) for part in parts if not means_no_skill(part))
    return skills


def _parts(name: str) -> list[str]:
    for between in (" and ", " & ", "+", "/"):
        name = name.replace(between, ",")
    return name.split(",")


def _yes_no_columns(reader: Reader) -> dict[Column, str]:
    """Those that are skills, and unused ones that could be."""
    table = reader.table
    return {
        column: column.key or skill_in_header(column.header)
        for column in table.columns[:200]
        if column.base == "skill"
        or (
            not (column.field or column.chosen)
            and skill_in_header(column.header)
            and is_yes_no(table.sample(column.index))
        )
    }


def _tick(reader: Reader, column: Column, skill: str, skills: list[list[str]]) -> None:
    if not column.field:
        reader.remap(column.index, f"skill:{skill}")
    for own, ticked in zip(skills, reader.answers(column.field or f"skill:{skill}"), strict=True):
        own += [skill] * bool(ticked)


def _once(names: list[str]) -> tuple[str, ...] | None:
    return tuple(dict.fromkeys(names)) or None
