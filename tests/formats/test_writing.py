import stat
from datetime import date, datetime, time, timedelta

import pytest

from emvrp_core.formats.stop_sheet import StopSheet
from emvrp_core.formats.writing import write_file
from emvrp_core.model.errors import InputError


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666])
def test_an_overwritten_file_keeps_its_permissions(tmp_path, mode):
    path = tmp_path / "routes.csv"
    path.write_text("old")
    path.chmod(mode)
    before = stat.S_IMODE(path.stat().st_mode)
    write_file(path, "new")
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == ("new", before)
    assert list(tmp_path.iterdir()) == [path]


def test_a_new_file_has_the_usual_permissions(tmp_path):
    (tmp_path / "usual").write_text("")
    write_file(tmp_path / "ours", "")
    assert (tmp_path / "ours").stat().st_mode == (tmp_path / "usual").stat().st_mode


def test_text_from_a_latin_1_file_name_is_written_as_utf_8(tmp_path):
    name = b"M\xfcller".decode("utf-8", "surrogateescape")
    write_file(tmp_path / "front.json", f"{name} \ud800")
    assert (tmp_path / "front.json").read_text("utf-8") == "Müller �"


def test_a_sheet_of_stops_is_stored_with_the_types_of_its_cells():
    cells = ["007", 7, 1.5, True, time(8, 30), date(2026, 3, 2), datetime(2026, 3, 2, 9)]
    rows = [["Orders"], [*cells, timedelta(hours=26)]]
    text = StopSheet("Monday", rows, 0, {"007": 1}, ";").to_json()
    sheet = StopSheet.from_json(text)
    assert vars(sheet) == vars(StopSheet("Monday", rows, 0, {"007": 1}, ";"))
    with pytest.raises(InputError, match="damaged"):
        StopSheet.from_json(text.replace('"007": 1', '"007": 2'))
