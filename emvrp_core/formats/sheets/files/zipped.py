"""xlsx and ods workbooks as grids. Calamine reads the values, once a survey has found it safe."""

import io
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from emvrp_core.formats.limits import check_extent, check_unpacked_size
from emvrp_core.formats.sheets.files.grid import Grid
from emvrp_core.formats.sheets.files.ods_survey import survey_ods
from emvrp_core.formats.sheets.files.survey import Survey
from emvrp_core.formats.sheets.files.xlsx_survey import survey_xlsx
from emvrp_core.model.errors import InputError


def zipped_grids(data: bytes, source: str) -> list[Grid]:
    surveys = _survey(data, source)
    check_extent(source, cells=sum(sheet.height * sheet.width for sheet in surveys.values()))
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        return [
            surveys[sheet.name].grid(
                sheet.name,
                workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False),
                hidden=sheet.visible != SheetVisibleEnum.Visible,
            )
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]


def _survey(data: bytes, source: str) -> dict[str, Survey]:
    with ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(sum(part.file_size for part in archive.infolist()), source)
        if archive.testzip():  # also finds a part that is larger than it declares
            raise ValueError("a checksum is wrong")
        parts = {name.lower().replace("\\", "/") for name in archive.namelist()}
        if "xl/workbook.xml" in parts:
            return survey_xlsx(archive, source)
        if "content.xml" in parts:
            return survey_ods(archive, source)
    raise InputError(
        f"{source} is a packed file, but not an xlsx or ods workbook. Unpack it, or save it as "
        "xlsx or CSV. A project file opens on the Saved work page."
    )
