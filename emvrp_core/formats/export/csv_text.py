"""CSV that spreadsheets open safely: in the plain dialect, or as European Excel expects it."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from emvrp_core.formats.export.columns import Value
from emvrp_core.formats.writing import utf8

# The signs, also in full width and small forms; spaces and quotation marks before them are dropped.
_FORMULA = r"""(?:[^\S\t\r\n]|")*+[=+\-@＝＋－＠﹦﹢﹣﹫]"""
# Text that already has apostrophes there gets one more, so that the guard can be undone.
_AT_THE_START = re.compile(rf"'*+(?:\s*[=+\-@]|[\t\r\n]|{_FORMULA})")
# A spreadsheet that splits on another separator ignores our quotes, and starts a cell at these.
_INSIDE = re.compile(rf"(?<=[;,\t\r\n])(?='*+{_FORMULA})")
_GUARD_INSIDE = re.compile(rf"(?<=[;,\t\r\n])'(?='*+{_FORMULA})")
_NEGATIVE_NUMBERS = re.compile(r"-?[0-9.]+(?:[,;] ?-?[0-9.]+)*")
_SIGNIFICANT_DIGITS = 14  # a spreadsheet keeps 15


def guarded(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text after it as a formula."""
    return _INSIDE.sub("'", f"'{text}" if _AT_THE_START.match(text) else text)


def unguarded(text: str) -> str:
    if "'" not in text:
        return text
    text = _GUARD_INSIDE.sub("", text)
    return text[1:] if text.startswith("'") and _AT_THE_START.match(text) else text


def csv_bytes(
    rows: Iterable[Sequence[Value]], european: bool, numbers_as_text: bool = False
) -> bytes:
    """`numbers_as_text`: the rows come from a CSV file, where '-1.5' is a number and no formula."""
    separator = ";" if european else ","
    lines = (
        [_quoted(_cell(value, european, numbers_as_text), separator) for value in row]
        for row in rows
    )
    text = "".join(separator.join(cells) + "\r\n" for cells in lines)
    # Excel needs the byte-order mark to read accents; other programs are happier without it.
    return utf8("\ufeff" + text if european or not text.isascii() else text)


def _quoted(text: str, separator: str) -> str:
    """As the csv module does, and also for a space in front, which readers would drop."""
    if text.startswith(" ") or any(mark in text for mark in (separator, '"', "\r", "\n")):
        return '"' + text.replace('"', '""') + '"'
    return text


def _cell(value: Value, european: bool, numbers_as_text: bool) -> str:
    if numbers_as_text and isinstance(value, str) and _NEGATIVE_NUMBERS.fullmatch(value):
        return value
    if value is None or isinstance(value, str):
        return guarded(value or "")
    digits = np.format_float_positional(
        float(value), _SIGNIFICANT_DIGITS, fractional=False, trim="-"
    )
    return digits.replace(".", ",") if european else digits
