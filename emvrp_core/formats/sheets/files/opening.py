"""From the bytes of a CSV file or a workbook to grids, by content."""

from emvrp_core.formats.limits import check_file_size
from emvrp_core.formats.sheets.files.delimited import delimited_grid
from emvrp_core.formats.sheets.files.grid import Grid
from emvrp_core.formats.text import decode_text
from emvrp_core.model.errors import InputError

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_grids(data: bytes, source: str, encoding: str | None = None) -> list[Grid]:
    check_file_size(len(data), b"", source)
    if not is_workbook(data):
        return [delimited_grid(decode_text(data, source, encoding), source)]
    from emvrp_core.formats.sheets.files.xls import xls_grids
    from emvrp_core.formats.sheets.files.zipped import zipped_grids

    try:
        return zipped_grids(data, source) if data.startswith(_ZIP) else xls_grids(data, source)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the libraries fail in many ways, and a Rust panic is no Exception
        raise InputError(
            f"{source} cannot be opened as a workbook: it is damaged, or has a password. "
            "Open it in your spreadsheet program, and save a copy as xlsx without a password."
        ) from None
