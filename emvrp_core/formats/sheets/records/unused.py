"""Columns that are not used, or not understood. One that looks as if it mattered is asked about."""

import re

from emvrp_core.formats.read_options import column_key
from emvrp_core.formats.sheets.cells.clock import parse_moment, split_ranges
from emvrp_core.formats.sheets.cells.numbers import looks_like_number, parse_number
from emvrp_core.formats.sheets.cells.skill_names import is_known_skill, skill_in_header
from emvrp_core.formats.sheets.cells.spelling import words
from emvrp_core.formats.sheets.cells.unit_names import COUNTED, MONEY, UNITS, currency_in, is_unit
from emvrp_core.formats.sheets.files.grid import Cell, cell_text, column_letter
from emvrp_core.formats.sheets.findings import CellError, Findings, listed, parses
from emvrp_core.formats.sheets.layout.fields import FIELDS
from emvrp_core.formats.sheets.layout.fitting import holds_money, is_yes_no
from emvrp_core.formats.sheets.layout.headers import matches
from emvrp_core.formats.sheets.layout.table import Column, Table

_MOST_QUESTIONS, _COLUMNS_JUDGED = 12, 200
_SIGNS = {
    "a time window": "window tw slot opens? opening clos\\w+ due deadline arriv\\w+ eta "
    "earliest latest "
    "until shift appointment appt \\w*fenster uhrzeit heures? horaires? horas? horarios? orari\\w* "
    "\\w*venster",
    "a duration": "min mins minut\\w+ hours? hrs secs? seconds time duration wait\\w* "
    "\\w*dauer \\w*zeit "
    "duree temps tiempo tempo durata \\w*tijd",
    "a load": "weight load qty quantity volume demand \\w*gewicht \\w*menge poids peso carga "
    + " ".join(
        name
        for name in (*UNITS["weight"], *COUNTED)
        if len(name) > 1 and name not in ("unit", "case", "box")
    ),
    "a rule": "max\\w* limit\\w* requir\\w+ needs? must only skills? restrict\\w+ "
    "allowed forbidden "
    "access break lunch sequence capacity range urgent",
}
_PATTERNS = {what: re.compile("|".join(names.split())) for what, names in _SIGNS.items()}
_FOR_PEOPLE = re.compile(
    r"notes?|comments?|remarks?|instructions?|phone|tel|created|updated|modified|id|no|ref"
)
_OF_THE_TABLE = {
    "stops": {"vehicle", "driver", "truck"},
    "vehicles": {"cost", "speed", "fuel", "price"},
}
_LIKELIEST = ("window", "latest", "shift", "service", "quantity", "capacity", "skills")
_CANDIDATES = {
    "a time window": ("time", "period"),
    "a duration": ("duration",),
    "a load": ("weight",),
    "a cost": MONEY,
    "a rule": (
        "skills",
        "yes_no",
        "whole",
        "number",
        "length",
        "size",
        *MONEY,
        "fuel_use",
    ),
}


def check_columns(table: Table, findings: Findings, exact: bool) -> None:
    source = table.grid.source
    unused = [c for c in table.columns if not c.field and (c.header or table.sample(c.index, 1))]
    if unused:
        kept = " They are kept as details." * (table.kind in ("stops", "depots", "vehicles"))
        findings.note(source, f"columns not used: {listed([c.title for c in unused], 30)}.{kept}")
    asked = 0
    for column in table.columns:
        if column.rival_to and (winner := table.column(column.rival_to)):
            _report_rivals(table, winner, column, findings)
        elif column.index < _COLUMNS_JUDGED and asked < _MOST_QUESTIONS and not exact:
            asked += _ask_about(table, column, findings)
        _check_unit(table, column, findings)


def _ask_about(table: Table, column: Column, findings: Findings) -> bool:
    key = column_key(table.kind, column.title)
    answer = findings.answers.get(key)
    if (column.field or column.chosen) and answer is None:
        return False
    what = _looks_like(table, column)
    if not what or table.kind not in ("stops", "depots", "vehicles"):
        return False
    choices = _candidates(table, column, what)
    name = column.title if column.header else f"{table.kind}:{column_letter(column.index)}"
    findings.settle(
        key,
        f"The column {column.title} is",
        {
            "ignore": "Not used",
            **choices,
            **({answer: answer} if answer and answer != "ignore" and answer not in choices else {}),
        },
        "ignore",
        f"{table.grid.source}: the column {column.title} looks like {what}, but is not used.",
        doubtful=True,
        flag=f'--column "{name}={next(iter(choices), "FIELD")}", or =ignore',
    )
    return True


def _looks_like(table: Table, column: Column) -> str:
    cells, parts = table.sample(column.index), words(column.header)
    is_money = currency_in(column.header) or holds_money(cells)
    if not cells or (is_money and table.kind != "vehicles"):
        return ""
    if (parts and _FOR_PEOPLE.fullmatch(parts[-1])) or {"created", "updated", "modified"} & set(
        parts
    ):
        return ""
    if is_money:
        return "a cost"
    by_value = [_value_looks_like(cell) for cell in cells]
    usual = max(set(by_value), key=by_value.count)
    has_digits = 2 * sum(looks_like_number(c) or bool(_value_looks_like(c)) for c in cells) >= len(
        cells
    )
    named = [
        what
        for what, pattern in _PATTERNS.items()
        if any(map(pattern.fullmatch, parts)) and (has_digits or what == "a rule")
    ]
    if usual:
        return "a duration" if named[:1] == ["a duration"] and _is_short(cells[0]) else usual
    if named:
        return named[0]
    is_need = table.kind == "stops" and is_yes_no(cells) and not all(map(looks_like_number, cells))
    of_the_table = _OF_THE_TABLE.get(table.kind, set()) & set(parts)
    if is_need or of_the_table or is_known_skill(skill_in_header(column.header)):
        return "a rule"
    return "a load" if table.headerless and has_digits else ""


def _is_short(cell: Cell) -> bool:
    moment = parse_moment(cell)
    return bool(
        moment and moment.minutes is not None and moment.minutes < 4 * 60 and not moment.days
    )


def _value_looks_like(cell: Cell) -> str:
    moment = parse_moment(cell)
    if moment and moment.minutes is not None and not (moment.days and not moment.minutes):
        return "a duration" if _is_short(cell) else "a time window"
    if re.search(r"\d[:h]\d\d|\d ?[ap]m\b", cell_text(cell)[:100].lower()) and not moment:
        return "a time window" if parses(split_ranges, cell) or "-" in cell_text(cell) else ""
    try:
        unit = parse_number(cell, ".").unit if looks_like_number(cell) else ""
    except CellError:
        return ""
    if len(unit) > 1 and is_unit(unit, "duration"):
        return "a duration"
    return "a load" if (len(unit) > 1 or unit == "t") and is_unit(unit, "weight") else ""


def _candidates(table: Table, column: Column, what: str) -> dict[str, str]:
    """The likeliest first: those that the header hints at, and that no other column has."""
    fields, cells = FIELDS[table.kind], table.sample(column.index)
    names = [name for name, field in fields.items() if field.measure in _CANDIDATES[what]]
    names = sorted(set(names) - {"x", "y"}, key=lambda n: (n not in _LIKELIEST, names.index(n)))
    own = skill_in_header(column.header) or column.title.lower()
    if what == "a load" and table.kind != "depots":
        names.append(f"{'quantities' if table.kind == 'stops' else 'capacities'}:{own}")
    if is_yes_no(cells) and what == "a rule" and "skills" in fields:
        names.insert(0, f"skill:{own}")
    is_range = (
        what == "a time window" and not parse_moment(cells[0]) and not looks_like_number(cells[0])
    )
    hinted = {m.field.name for word in words(column.header) for m in matches(word, table.kind)}

    def rank(name: str) -> tuple[bool, bool, bool]:
        misfit = (fields[name].measure == "period") != is_range
        return misfit, table.has(name) and name != column.field, name not in hinted

    return {name: fields[name].label for name in sorted(names, key=rank)}


def _check_unit(table: Table, column: Column, findings: Findings) -> None:
    source = table.grid.source
    measure = FIELDS[table.kind][column.field].measure if column.field in FIELDS[table.kind] else ""
    unknown = column.unit and measure in UNITS and not is_unit(column.unit, measure)
    if unknown and (re.match("10+[a-z]", column.unit) or measure == "fuel_use"):
        text = f"'{column.unit}' is not a known unit. Convert the numbers, and name a plain one."
        findings.problem(source, text, column=column.title)
    elif unknown:
        text = f"'{column.unit}' is not a known unit, so the numbers are taken as they are."
        findings.note(f"{source}, column {column.title}", text)
    elif column.field and column.unit in ("ton", "tons"):
        text = "read as metric tonnes of 1,000 kg. For US tons, write 'short tons'."
        findings.note(f"{source}, column {column.title}", text)


def _report_rivals(table: Table, winner: Column, loser: Column, findings: Findings) -> None:
    field = FIELDS[table.kind][loser.rival_to]
    if field.measure in ("text", "date", "status") or not table.sample(loser.index, 1):
        return
    both = f"the columns {winner.title} and {loser.title} could both be '{field.label}'"
    choose = f'(--column "{loser.title}={field.name}")'
    sizes = UNITS.get(field.measure, {})
    differ = table.sample(winner.index) != table.sample(loser.index)
    if differ and (winner.unit in sizes) == (loser.unit in sizes):
        findings.problem(table.grid.source, f"{both}. Rename one, or choose one {choose}.")
    else:
        text = f"{both}; {winner.title} is used. You can choose the other {choose}."
        findings.note(table.grid.source, text)
