"""One cell as a latitude, a longitude, or both."""

import re
import unicodedata

from emvrp_core.formats.sheets.files.grid import Cell, cell_text, quoted
from emvrp_core.formats.sheets.findings import CellError

_PLAIN = re.compile(r"-?[0-9]{1,3}\.[0-9]{1,20}")
_DECIMAL = r"\d+(?:[.,]\d*)?"
_ANGLE = re.compile(
    rf"'?(?P<before>[nsew])? ?(?P<sign>[-+])?(?P<degrees>(?:{_DECIMAL}|\.\d+)(?:e[-+]?\d+)?) ?"
    rf"(?:° ?(?:(?P<minutes>{_DECIMAL}) ?' ?(?:(?P<seconds>{_DECIMAL}) ?(?:\"|''))?)?)?"
    r" ?(?P<after>[nsew])?"
)
_WELL_KNOWN_TEXT = re.compile(r"point ?\( ?(\S+) (\S+) ?\)")
# Tried in turn, so that the commas of "47,1; 9,5" are taken as decimal.
_BETWEEN = (r" ?[;|/] ?", r", ", r" ", r",")
_LOOK_ALIKES = str.maketrans("−–º˚’′”″", "--°°''\"\"")


def parse_degrees(cell: Cell) -> tuple[float, str]:
    """The angle, and 'lat' or 'lon' if a compass letter tells which it is."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell), ""
    if isinstance(cell, str) and _PLAIN.fullmatch(cell):
        return float(cell), ""
    if angle := _angle(_plain(cell)):
        return angle
    raise CellError(f"{quoted(cell)} is not a coordinate. Enter decimal degrees, like 47.1411.")


def parse_pair(cell: Cell, lon_first: bool = False) -> tuple[float, float]:
    """Latitude and longitude."""
    text = _plain(cell)
    if point := _WELL_KNOWN_TEXT.fullmatch(text):
        text, lon_first = f"{point[1]};{point[2]}", True
    text = text.strip("()[] ")
    for between in _BETWEEN:
        pairs = [
            (first, second)
            for cut in re.finditer(between, text)
            if (first := _angle(text[: cut.start()].rstrip(", ")))
            and (second := _angle(text[cut.end() :].strip()))
        ]
        # 47,1411 is one number with a decimal comma, not two.
        if pairs and (between != "," or "." in text or "°" in text or text.count(",") == 3):
            first, second = next((pair for pair in pairs if pair[0][1]), pairs[0])
            if first[1] == "lon" or (lon_first and not first[1]):
                first, second = second, first
            return first[0], second[0]
    example = "9.5215, 47.1411" if lon_first else "47.1411, 9.5215"
    raise CellError(f"{quoted(cell)} is not a pair of coordinates. Write it like {example}.")


def _plain(cell: Cell) -> str:
    text = cell_text(cell)[:100].translate(_LOOK_ALIKES)
    return " ".join(unicodedata.normalize("NFKC", text).lower().split())


def _angle(text: str) -> tuple[float, str] | None:
    found = _ANGLE.fullmatch(text)
    if not found or (found["before"] and found["after"]):
        return None
    degrees, minutes, seconds = (
        float((found[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if max(minutes, seconds) >= 60:
        return None
    letter = found["before"] or found["after"] or ""
    sign = -1 if found["sign"] == "-" or letter in ("s", "w") else 1
    axis = "" if not letter else "lat" if letter in "ns" else "lon"
    return sign * (degrees + minutes / 60 + seconds / 3600), axis
