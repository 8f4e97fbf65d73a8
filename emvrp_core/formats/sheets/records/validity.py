"""The model's own checks on each record, so that a fault is named by its row and column."""

from collections.abc import Sequence

from emvrp_core.formats.sheets.layout.fields import OWNERS
from emvrp_core.formats.sheets.records.reader import Reader, Record
from emvrp_core.model.fields import FIELDS
from emvrp_core.model.fields.values import value_problems
from emvrp_core.model.parts import frozen

_SPELLED_BY = {
    "use_empty": ("use", "use_full"),
    "use_full": ("use", "use_empty"),
    "speed_factor": ("speed",),
    "closed": ("window", "closed_from", "latest"),
    "breaks": ("break_after", "break_from", "break_window"),
    "skills": ("skill",),
}
_CHECKED_WHEN_READ = ("details", "address", "reload_depots", "quantities", "deliveries")


def check_records(reader: Reader, records: Sequence[Record]) -> None:
    fields = FIELDS[OWNERS[reader.table.kind]]
    for name in {name for record in records for name in record}:
        field = fields.get(name)
        if not field or field.version == 1 or name in _CHECKED_WHEN_READ:
            continue
        columns = reader.table.keyed(name) or reader.table.keyed(*_SPELLED_BY.get(name, ()))
        column = columns[0].field if columns else ""
        for row, record in enumerate(records):
            if (value := record.get(name)) is None:
                continue
            problems = list(value_problems(field, frozen(value)))
            if (
                not problems
                and (lower := record.get(field.not_below)) is not None
                and value < lower
            ):
                unit = f" {field.unit}" if field.unit != "time" else ""
                below = f"is below {fields[field.not_below].label} ({lower:.3g}{unit})"
                problems = [f"{field.label} ({value:.3g}{unit}) {below}. Correct one of them."]
            for problem in problems:
                reader.problem(row, column, problem)
