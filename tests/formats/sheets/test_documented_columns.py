"""The table of columns in docs/inputs.md. Run this file to write it from the table of fields."""

import re
from pathlib import Path

import pytest

from emvrp_core.formats.sheets.cells.spelling import squashed
from emvrp_core.formats.sheets.layout.fields import FIELDS, LISTS
from emvrp_core.formats.sheets.layout.headers import matches
from emvrp_core.formats.sheets.writing.template import meaning_of

PAGE = Path(__file__).parents[3] / "docs/inputs.md"
TABLE = re.compile(r"\| Table \| Field \| Meaning \|\n(?:\|.*\n)*")


def table_of_columns():
    """Fields with their meaning; then, by name, those that need none."""
    lines = ["| Table | Field | Meaning |", "|---|---|---|"]
    shared = [name for name in FIELDS["stops"] if all(name in FIELDS[kind] for kind in LISTS)]
    for title, kind in (("all", "stops"), *zip(LISTS, LISTS, strict=True)):
        fields = [f for f in FIELDS[kind].values() if (f.name in shared) == (title == "all")]
        meanings = {
            f.name: meaning_of(kind, f.name)
            for f in fields
            if f.in_model or f.name in ("lat", "lon")
        }
        told = [f for f in fields if meanings.get(f.name, f"{f.label}.") != f"{f.label}."]
        for field in told:
            meaning = meanings[field.name]
            if squashed(field.label) == squashed(field.name):
                meaning = meaning.removeprefix(f"{field.label}. ")
            lines.append(f"| {title} | `{field.name}` | {meaning} |")
        others = (
            f"`{f.name}`" + f" ({f.label})" * (len(f.label) > len(f.name) + 2)
            for f in fields
            if f not in told
        )
        lines.append(f"| {title} | and | {'; '.join(others)} |")
    return "\n".join(lines) + "\n"


def test_the_page_shows_the_table_of_fields():
    assert TABLE.search(PAGE.read_text("utf-8"))[0] == table_of_columns()


@pytest.mark.parametrize("kind", LISTS)
def test_a_fields_label_is_a_header_for_it(kind):
    fields = FIELDS[kind].values()
    assert [
        f.name for f in fields if f.name not in [m.field.name for m in matches(f.label, kind)]
    ] == []


if __name__ == "__main__":
    PAGE.write_text(TABLE.sub(lambda _: table_of_columns(), PAGE.read_text("utf-8")), "utf-8")
