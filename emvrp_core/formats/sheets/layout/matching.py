"""Matching each column of a grid to a field, by its name and its cells."""

import re
from collections.abc import Collection
from dataclasses import replace

from emvrp_core.formats.sheets.cells.numbers import looks_like_number
from emvrp_core.formats.sheets.cells.skill_names import is_known_skill, skill_in_header
from emvrp_core.formats.sheets.cells.spelling import squashed, word_set
from emvrp_core.formats.sheets.cells.unit_names import COUNTED, UNITS
from emvrp_core.formats.sheets.files.grid import Grid, cell_text, text_of
from emvrp_core.formats.sheets.files.survey import NO_RESULT
from emvrp_core.formats.sheets.layout.fields import (
    FIELDS,
    FURTHER_LOADS,
    KEYED_HEADER,
    PLACE_FIELDS,
    POSITION_FIELDS,
    Kind,
)
from emvrp_core.formats.sheets.layout.fitting import are_times_of_day, fits, holds_money, is_yes_no
from emvrp_core.formats.sheets.layout.header_row import COLUMNS_MATCHED, find_header
from emvrp_core.formats.sheets.layout.header_words import PREFIXES, names_a_weight, side_of
from emvrp_core.formats.sheets.layout.headers import HeaderMatch, matches
from emvrp_core.formats.sheets.layout.table import Column, Table

_OF_ONE_END: tuple[str, ...] = (*PLACE_FIELDS, "name", "earliest", "latest", "window", "service")
_WHEN_OR_HOW_LONG = word_set(
    "break breaktime lunch lunchtime lunchbreak pause pausenzeit visittime droptime"
)
_NUMBER = word_set("no nr n num number nummer numero")
_DEGREES = re.compile(r"-?1?\d?\d[.,]\d{2,}|-?1?\d?\d\.\d")


def make_table(grid: Grid, kind: Kind, known: Collection[str] = ()) -> Table:
    """`known` are squashed column names that the user has explained."""
    if kind not in FIELDS:
        return Table(grid, kind)
    headers, body = find_header(grid, kind, known)
    table = Table(grid, kind, tuple(map(Column, range(len(headers)), headers)), body)
    if table.headerless:
        return _by_cells_alone(table)
    found = {
        column.index: match
        for column in table.columns[:COLUMNS_MATCHED]
        if (match := _first_fitting(table, column))
    }
    for index in [index for index in found if _is_house_number(table, found, index)]:
        found[index] = HeaderMatch(FIELDS[kind]["house_number"], "", 0, False)
    rivals: dict[str, dict[int, HeaderMatch]] = {}
    for index, name in _names(table, found).items():
        rivals.setdefault(name, {})[index] = found[index]
    columns = list(table.columns)
    for name, alike in rivals.items():
        winner = _winner(table, alike)
        for index, match in alike.items():
            if index != winner and match.is_loose and not alike[winner].is_loose and name != "id":
                continue  # too weak a claim to stop the reading: it is asked about instead
            won = {"field" if index == winner else "rival_to": name}
            columns[index] = replace(columns[index], unit=match.unit, **won)  # type: ignore[arg-type]
    return _with_load(_with_id(_with_second_meanings(replace(table, columns=tuple(columns)))))


def _first_fitting(table: Table, column: Column) -> HeaderMatch | None:
    fields, cells = FIELDS[table.kind], table.sample(column.index)
    keyed = KEYED_HEADER.fullmatch(column.header)
    if keyed and (name := f"{keyed[1]}:{text_of(keyed[2], exact=True)}") in fields:
        return HeaderMatch(fields[name], "", 0, False)
    for match in matches(column.header, table.kind):
        if match.field.measure == "weight" and holds_money(cells):
            continue
        if squashed(column.header) in _WHEN_OR_HOW_LONG and are_times_of_day(cells):
            return (
                HeaderMatch(fields["break_from"], "", 0, True) if "break_from" in fields else None
            )
        stem = squashed(column.header).removesuffix(match.unit)
        is_own_name = ":" in match.name or squashed(match.name) == stem
        if (
            not match.must_fit
            or (is_own_name and not cells)
            or NO_RESULT in cells
            or fits(table, column.index, match.field, column.header)
        ):
            return match
    skill = skill_in_header(column.header)
    if "skills" in fields and is_known_skill(skill) and is_yes_no(cells):
        return HeaderMatch(fields[f"skill:{skill}"], "", 0, True)
    return None


def _is_house_number(table: Table, found: dict[int, HeaderMatch], index: int) -> bool:
    """A plain "No." is an id, unless it stands inside an address."""
    names = {at: match.name for at, match in found.items()}
    if squashed(table.columns[index].header) not in _NUMBER or names.get(index - 1) != "address":
        return False
    return names.get(index + 1) in ("postcode", "town") or list(names.values()).count("id") > 1


def _names(table: Table, found: dict[int, HeaderMatch]) -> dict[int, str]:
    """A row may hold two places: a shipment's pickup and its drop, or a vehicle's start and end."""
    sides = {index: side_of(table.columns[index].header) for index in found}
    placed = {sides[index] for index, match in found.items() if match.name in PLACE_FIELDS}
    has_one_position = any(not sides[i] and m.name in POSITION_FIELDS for i, m in found.items())
    if table.kind == "stops" and {"start", "end"} <= placed and not has_one_position:
        of_the_end = _OF_ONE_END
    else:
        of_the_end = PLACE_FIELDS if table.kind == "vehicles" else ()
    return {
        index: f"end:{match.name}"
        if match.name in of_the_end and sides[index] == "end" and _has_two_words(table, index)
        else match.name
        for index, match in found.items()
    }


def _has_two_words(table: Table, index: int) -> bool:
    """'To' alone is the end of a window, not of a shipment."""
    return squashed(table.columns[index].header) not in ("to", "end", "endtime", "timeto")


def _winner(table: Table, rivals: dict[int, HeaderMatch]) -> int:
    """Of several columns for one field: a filled one, then one with a true unit, then by name.

    An id that differs in each row goes before one that repeats, as an order's before a customer's.
    """

    def merit(index: int) -> tuple[bool, bool, bool, int]:
        match = rivals[index]
        cells = table.sample(index, len(table.grid.rows) if match.name == "id" else 1)
        weighed = match.unit in UNITS.get(match.field.measure, ())
        return not cells, len(set(cells)) < len(cells), not weighed, match.rank

    return min(rivals, key=merit) if len(rivals) > 1 else next(iter(rivals))


def _with_second_meanings(table: Table) -> Table:
    """Columns that lost their first meaning to another column, and have one of their own."""
    for column in (column for column in table.columns if column.rival_to):
        name, meaning = squashed(column.header), ""
        if column.rival_to == "earliest" and name.startswith("ready"):
            meaning = "ready"
        elif column.rival_to == "id" and name.startswith("shipment") and table.has("role"):
            meaning = "pair"
        elif column.rival_to in FURTHER_LOADS and column.unit.isalpha() and _is_own_unit(column):
            meaning = f"{FURTHER_LOADS[column.rival_to]}:{column.unit}"
        if meaning and not table.has(meaning):
            table = table.remapped(column.index, meaning, column.unit, chosen=False)
    return table


def _is_own_unit(column: Column) -> bool:
    return column.unit not in UNITS["weight"] and column.unit not in COUNTED


def _with_id(table: Table) -> Table:
    """Of "Customer" and "Name", the first holds the ids if nothing else does."""
    spare = next((column for column in table.columns if column.rival_to == "name"), None)
    if not spare or table.has("id") or squashed(spare.header) not in PREFIXES[table.kind]:
        return table
    cells = table.sample(spare.index, len(table.grid.rows))
    is_unique = len(set(cells)) == len(cells)
    return table.remapped(spare.index, "id", chosen=False) if is_unique else table


def _with_load(table: Table) -> Table:
    """A lone column of weights is the load, whatever is weighed: "Glass (kg)", "Bin weight"."""
    if table.kind != "stops" or table.has("quantity", "delivery"):
        return table
    if table.has("unit_weight") and not table.keyed(*FURTHER_LOADS.values()):
        weights = table.keyed("unit_weight")  # with nothing to multiply, each row is one item
    else:
        weights = [
            column
            for column in table.columns[:COLUMNS_MATCHED]
            if not column.field
            and names_a_weight(column.header)
            and fits(table, column.index, FIELDS["stops"]["quantity"])
        ]
    return (
        table.remapped(weights[0].index, "quantity", chosen=False) if len(weights) == 1 else table
    )


def _by_cells_alone(table: Table) -> Table:
    """With no header, two neighbouring columns of degrees are a position, and words a name."""
    if not set(POSITION_FIELDS) <= FIELDS[table.kind].keys() or table.kind == "vehicles":
        return table
    samples = [table.sample(column.index) for column in table.columns[:COLUMNS_MATCHED]]
    degrees = [
        bool(cells)
        and 2 * sum(bool(_DEGREES.fullmatch(cell_text(cell))) for cell in cells) > len(cells)
        for cells in samples
    ]
    first = next((n for n in range(len(degrees) - 1) if degrees[n] and degrees[n + 1]), None)
    if first is None:
        return table
    table = table.remapped(first, "lat", "", False).remapped(first + 1, "lon", "", False)
    texts = [
        index
        for index, cells in enumerate(samples)
        if cells
        and not degrees[index]
        and not any(":" in cell_text(cell) for cell in cells)
        and (index == 0 or not any(map(looks_like_number, cells)))
    ]
    is_id = bool(texts) and len(set(samples[texts[0]])) == len(table.grid.rows[:40])
    for index, name in zip(texts, ("id", "name") if is_id else ("name",), strict=False):
        table = table.remapped(index, name, "", False)
    return table
