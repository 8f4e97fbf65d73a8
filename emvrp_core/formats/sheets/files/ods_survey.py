"""A pass over the XML of an ods workbook, for what the reader of values leaves out."""

import re
from xml.parsers import expat
from zipfile import ZipFile

from emvrp_core.formats.sheets.files.survey import NO_RESULT, Survey

_CONTENT = ("office:", "table:formula")
_NO_VALUES = ("office:annotation", "draw:")
_PADDED = re.compile(r"0\d+")
_WITH_WORDS = re.compile(r"([^\d\"]*?)-?(\d[\d.,'\s]*)([^\"]*)")


def survey_ods(archive: ZipFile, source: str) -> dict[str, Survey]:
    """By the name of the sheet."""
    reader = _ContentPass(source)
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text
    with archive.open("content.xml") as xml:
        parser.ParseFile(xml)
    return reader.surveys


class _ContentPass:
    """Equal neighbours are stored once with a count, which can stand for millions of cells."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.surveys: dict[str, Survey] = {}
        self.survey = Survey(source)
        self.row = self.column = self.row_repeats = 0
        self.cell: dict[str, str] = {}
        self.shown: list[str] = []
        self.hidden = self.has_text = False
        self.comments = 0  # how many comments or drawings the parser is inside of

    def text(self, text: str) -> None:
        if not self.comments:
            self.shown.append(text)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag.startswith(_NO_VALUES) or self.comments:
            self.comments += tag.startswith(_NO_VALUES)
        elif tag == "table:table":
            name = attributes.get("table:name", "")
            self.survey = self.surveys[name] = Survey(f"{self.source}, sheet {name}")
            self.row = 0
        elif tag == "table:table-row":
            self.column, self.row_repeats = 0, _count(attributes, "table:number-rows-repeated")
            self.hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag.endswith("table-cell"):
            self.cell, self.has_text = attributes, False
        elif tag == "text:p":
            self.has_text = True
            self.shown.clear()

    def end(self, tag: str) -> None:
        if self.comments:
            self.comments -= tag.startswith(_NO_VALUES)
        elif tag == "table:table-row":
            if self.hidden and self.row < self.survey.height:
                self.survey.hidden_rows += range(self.row, self.row + self.row_repeats)
            self.row += self.row_repeats
        elif tag.endswith("table-cell"):
            repeats = _count(self.cell, "table:number-columns-repeated")
            if self.has_text or any(key.startswith(_CONTENT) for key in self.cell):
                self.filled_cell(repeats)
            self.column += repeats
            self.shown.clear()

    def filled_cell(self, repeats: int) -> None:
        survey, shown = self.survey, "".join(self.shown).strip()
        survey.reach(self.row + self.row_repeats - 1, self.column + repeats - 1)
        if (height := _count(self.cell, "table:number-rows-spanned")) > 1:
            survey.merged.append(((self.row, self.column), height))
        is_number = self.cell.get("office:value-type") in ("float", "currency")
        if self.cell.get("calcext:value-type") == "error":
            record, text = survey.texts, shown or "#ERROR"
        elif "office:value-type" not in self.cell:
            record, text = survey.texts, shown if self.has_text else NO_RESULT
        elif is_number and _PADDED.fullmatch(shown):
            record, text = survey.formats, "0" * len(shown)
        elif is_number and (code := _format_code(shown, self.cell.get("office:value", ""))):
            record, text = survey.formats, code
        else:
            return
        for row in range(self.row, self.row + self.row_repeats):
            record |= {(row, self.column + step): text for step in range(repeats)}


def _format_code(shown: str, value: str) -> str:
    """The format that shows `value` in this way, if it adds words; 1500 may show as 1.5 t."""
    parts = _WITH_WORDS.fullmatch(shown)
    if not parts or not (parts[1] + parts[3]).strip() or re.match(r"[eE][-+]?\d|/", parts[3]):
        return ""
    digits = re.sub(r"[\s']", "", parts[2]).rstrip(".,")
    whole, *decimals = re.split("[.,]", digits)
    readings = [float(re.sub("[.,]", "", digits)) / 10 ** len(d) for d in ("", *decimals[-1:])]
    size = abs(float(value or 0))

    def misfit(thousands: int) -> float:
        return min(abs(size / 1000**thousands - reading) for reading in readings)

    # The shown figure is rounded, so it may be half a unit off.
    thousands = next((n for n in range(3) if misfit(n) <= 0.5), 0) if len(whole) < 20 else 0
    return f'"{parts[1]}"0{"," * thousands}"{parts[3]}"'


def _count(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes.get(name, 1)))
