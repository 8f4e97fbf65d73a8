import json
from pathlib import Path

import pytest

from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import InputFile, open_files
from emvrp_core.workspace.planning import source_files
from tests.support.instances import tiny
from tests.support.workspaces import library_at

FIXTURE = Path(__file__).parents[1] / "fixtures" / "source-files-v1.json"


def tables(text, options):
    return open_files([InputFile("next.csv", text.encode())], options).tables


def test_version_1_reads_the_next_file_in_the_same_way(tmp_path):
    values = json.loads(FIXTURE.read_text("utf-8"))
    scenario = library_at(tmp_path).create(tiny(), values=values).current
    choices = source_files.saved_choices(scenario)
    reordered = tables("Fracht,id,lat,lon\n2,7,47.1,9.5\n", choices)
    assert reordered[0].columns[0].meaning == "delivery (t)"
    assert source_files.has_same_columns(scenario, reordered)
    other = tables("id,lat,lon,kg,phone\n7,47.1,9.5,2,1\n", choices)
    assert not source_files.has_same_columns(scenario, other)
    assert source_files.saved_stop_sheet(scenario).stop_rows == {"1": 1}


@pytest.mark.parametrize("damage", [7, "{", {"version": 1, "choices": "[]", "headers": []}])
def test_damaged_values_count_as_absent(tmp_path, damage):
    values = dict.fromkeys(("reading", "stop_sheet"), damage)
    scenario = library_at(tmp_path).create(tiny(), values=values).current
    assert source_files.saved_choices(scenario) == ReadOptions()
    assert source_files.saved_stop_sheet(scenario) is None
