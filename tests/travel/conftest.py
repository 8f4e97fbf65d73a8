import pytest

from emvrp_core.travel import server
from emvrp_core.travel.extract import shelf
from emvrp_core.travel.roads import with_extract
from tests.support.town import river_round, river_town, round_of, write_map


@pytest.fixture(autouse=True)
def no_sources(monkeypatch):
    """Neither the developer's own server nor an earlier test's file is ever used."""
    for variable in (*server.VARIABLES.values(), server.PROFILES_VARIABLE):
        monkeypatch.setenv(variable, "")
    monkeypatch.setattr(shelf, "_named", {})


@pytest.fixture
def drive(tmp_path):
    """Puts a depot and stops, given as spots, on a map made of the given ways."""

    def routed(ways, *spots, **extras):
        path = write_map(tmp_path / "town.osm.pbf", ways, **extras)
        return with_extract(round_of(*spots), path)

    return routed


@pytest.fixture
def town_file(tmp_path):
    return write_map(tmp_path / "river.osm.pbf", river_town())


@pytest.fixture
def on_roads(town_file):
    return with_extract(river_round(), town_file).instance
