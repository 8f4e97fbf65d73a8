"""A pass over the XML of an xlsx workbook, for what the reader of values leaves out."""

import posixpath
from functools import cache
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from emvrp_core.formats.sheets.files.grid import Address
from emvrp_core.formats.sheets.files.number_formats import changes_meaning
from emvrp_core.formats.sheets.files.survey import NO_RESULT, Survey


def survey_xlsx(archive: ZipFile, source: str) -> dict[str, Survey]:
    """By the name of the sheet."""
    parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def elements(part: str, path: str) -> list[ElementTree.Element]:
        if part not in parts:
            return []
        return ElementTree.fromstring(archive.read(parts[part])).findall(path)

    patterns = {
        entry.get("numFmtId"): entry.get("formatCode", "")
        for entry in elements("xl/styles.xml", "{*}numFmts/*")
    }
    styles = {
        str(number): pattern
        for number, style in enumerate(elements("xl/styles.xml", "{*}cellXfs/*"))
        if changes_meaning(pattern := patterns.get(style.get("numFmtId"), ""))
    }
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))
        for link in elements("xl/_rels/workbook.xml.rels", "*")
    }
    # Scripts cannot calculate: they store 0 for each formula, and ask the next reader to do it.
    uncalculated = any(
        entry.get("fullCalcOnLoad") in ("1", "true")
        for entry in elements("xl/workbook.xml", "{*}calcPr")
    )
    surveys = {}
    for sheet in elements("xl/workbook.xml", "{*}sheets/*"):
        name = sheet.get("name", "")
        link = {key.rpartition("}")[2]: value for key, value in sheet.items()}["id"]
        surveys[name] = Survey(f"{source}, sheet {name}")
        part = targets[link].lower().lstrip("/").replace("xl/xl/", "xl/")
        with archive.open(parts[part]) as xml:
            _SheetPass(surveys[name], styles, uncalculated).parser.ParseFile(xml)
    return surveys


class _SheetPass:
    def __init__(self, survey: Survey, styles: dict[str, str], uncalculated: bool) -> None:
        self.survey, self.styles, self.uncalculated = survey, styles, uncalculated
        self.row = self.column = -1
        self.cell: dict[str, str] = {}
        self.row_name, self.awaits_result = "none yet", False
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.awaits_result:
            self.parser.CharacterDataHandler, self.awaits_result = None, False
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            self.cell = attributes
            reference = attributes.get("r")
            if reference is None:
                self.column += 1
            elif (letters := reference.rstrip("0123456789")) + self.row_name == reference:
                self.column = _column_index(letters)
            else:
                self.row, self.column = _address(reference)
                self.row_name = str(self.row + 1)
        elif tag in ("v", "is", "f"):
            if tag == "f" or not self.is_plain():
                self.content(tag)
        elif tag == "row":
            self.row, self.column = _row_index(attributes.get("r", str(self.row + 2))), -1
            self.row_name = str(self.row + 1)
            if attributes.get("hidden") in ("1", "true"):
                self.survey.hidden_rows.append(self.row)
        elif tag == "mergeCell":
            corners = [_address(corner) for corner in attributes["ref"].split(":")]
            self.survey.merged.append((corners[0], corners[-1][0] - corners[0][0] + 1))

    def is_plain(self) -> bool:
        """Nearly every cell is a value within the extent so far, with nothing to record."""
        survey, cell = self.survey, self.cell
        return (
            self.row < survey.height
            and self.column < survey.width
            and cell.get("t") != "e"
            and cell.get("s") not in self.styles
            and not (survey.texts and (self.row, self.column) in survey.texts)
        )

    def content(self, tag: str) -> None:
        survey, here = self.survey, (self.row, self.column)
        survey.reach(*here)
        if tag == "f":
            # An empty text is a result; otherwise the formula has none until one turns up.
            if self.uncalculated or self.cell.get("t") not in ("str", "inlineStr"):
                survey.texts[here] = NO_RESULT
        elif here in survey.texts or self.cell.get("t") == "e":
            self.parser.CharacterDataHandler, self.awaits_result = self.result, True
        if pattern := self.styles.get(self.cell.get("s", "")):
            survey.formats[here] = pattern

    def result(self, text: str) -> None:
        if text.isspace() or (self.uncalculated and text == "0" and self.cell.get("t") != "b"):
            return
        self.survey.texts.pop((self.row, self.column), None)
        if self.cell.get("t") == "e":
            self.survey.texts[self.row, self.column] = text


def _address(reference: str) -> Address:
    letters = reference.rstrip("0123456789")
    return _row_index(reference[len(letters) :]), _column_index(letters)


def _row_index(number: str) -> int:
    if int(number) < 1:
        raise ValueError("rows count from 1")
    return int(number) - 1


@cache
def _column_index(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError("not a column")
    return sum((ord(c) - 64) * 26**power for power, c in enumerate(reversed(letters.upper()))) - 1
