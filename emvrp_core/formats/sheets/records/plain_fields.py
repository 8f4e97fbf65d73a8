"""Fields that need no code of their own, as the table of fields says how to read them."""

from collections.abc import Collection, Sequence

from emvrp_core.formats.sheets.cells.unit_names import MONEY
from emvrp_core.formats.sheets.files.grid import cell_text, shown_text, text_of
from emvrp_core.formats.sheets.files.survey import NO_RESULT
from emvrp_core.formats.sheets.findings import listed
from emvrp_core.formats.sheets.layout.fields import FIELDS
from emvrp_core.formats.sheets.records.reader import Reader, Record, fill

_AMOUNTS = ("weight", "duration", "length", "size", "number", "whole", *MONEY)
_READ_WITH_THE_PLACE = ("id", "name", "x", "y", "address")
_MOST_DETAILS, _LONGEST_DETAIL = 100, 2000


def read_plain_fields(
    reader: Reader, records: Sequence[Record], apart: Collection[str] = ()
) -> None:
    """Every amount, text and yes or no of the model, but for those that are read `apart`."""
    for name, field in FIELDS[reader.table.kind].items():
        if (
            not field.in_model
            or name in (*apart, *_READ_WITH_THE_PLACE)
            or not reader.table.has(name)
        ):
            continue
        if field.measure in _AMOUNTS:
            values = reader.amounts(name, "Enter a number from 0 up, or leave it empty.")
            if field.measure == "whole":
                values = [int(v) if v is not None and v.is_integer() else v for v in values]
            fill(records, name, values)
        elif field.measure == "yes_no":
            fill(records, name, reader.answers(name))
        elif field.measure == "text":
            fill(records, name, [text or None for text in reader.texts(name)])


def read_details(reader: Reader, records: Sequence[Record], also: str = "") -> None:
    """Every column that the plan does not use stays as text, as does that of the field `also`."""
    table, exact = reader.table, reader.context.exact
    kept: tuple[str, ...] = ("", "details", "pair", "status", "date", "unit_weight", also)
    if table.keyed("end") and table.kind == "stops":
        kept = tuple(name for name in kept if name != "pair")
    columns = [
        c for c in table.columns if c.base in kept and (c.header or table.sample(c.index, 1))
    ]
    if len(columns) > _MOST_DETAILS and not exact:
        left = listed([column.title for column in columns[_MOST_DETAILS:]])
        reader.note(f"only {_MOST_DETAILS} unused columns are kept as details, and not {left}.")
        columns = columns[:_MOST_DETAILS]
    titles: set[str] = set()
    for column in columns:
        title = column.key if column.base == "details" else column.title
        title = f"{title} ({column.index + 1})" if title in titles else title
        titles.add(title)
        for record, row in zip(records, reader.rows, strict=True):
            cell = row[column.index]
            if exact and isinstance(cell, str):
                if cell_text(cell):
                    record.setdefault("details", {})[title] = text_of(cell, exact)
            elif (text := shown_text(cell)) and text != NO_RESULT:
                record.setdefault("details", {})[title] = text[:_LONGEST_DETAIL]
