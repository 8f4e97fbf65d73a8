import json

import pytest

from emvrp_core.formats.reading import InputFile, read_files
from emvrp_core.model.errors import InputError

DEPOTS = InputFile("depots.csv", b"id,lat,lon\nYard,52,0\n", "depots")
FLEET = InputFile("fleet.csv", b"id,capacity (kg)\nVan,1000\n", "vehicles")


def feature(coordinates, kind="Point", **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def read(*features, others=(DEPOTS, FLEET), **members):
    document = {"type": "FeatureCollection", "features": features, **members}
    return read_files([InputFile("stops.geojson", json.dumps(document).encode()), *others])


def test_points_are_stops_and_their_properties_are_columns():
    about = {"name": "Mill", "delivery (t)": 0.5, "window": "8:00-9:30", "phone": "01632 960001"}
    loaded = read(
        feature([0.01, 52.02, 31], **about, lat=99) | {"id": 7},
        feature([[0.03, 52.04]], "MultiPoint", name="Inn", phone=None) | {"id": 8},
        feature([[0, 52], [1, 52]], "LineString"),
    )
    mill, inn = loaded.instance.customers
    assert (mill.id, mill.name, mill.x, mill.y, mill.delivery) == ("7", "Mill", 0.01, 52.02, 500)
    assert (mill.earliest, mill.latest, dict(mill.details)) == (480, 570, {"phone": "01632 960001"})
    assert (inn.x, inn.y) == (0.03, 52.04)
    assert any("1 of type LineString" in note for note in loaded.notes)


def test_points_marked_as_depots_are_the_depots():
    points = feature([0, 52], name="Yard", type="Depot"), feature([0.1, 52], name="Mill")
    instance = read(*points, others=[FLEET]).instance
    assert [place.x for place in instance.places] == [0, 0.1] and len(instance.depots) == 1


@pytest.mark.parametrize(
    ("features", "members", "message"),
    [
        ([feature([0.1, 52]), feature([0.1])], {}, "feature 2: its coordinates"),
        ([feature([[[0, 0], [1, 1], [0, 0]]], "Polygon")], {}, "no points"),
        ([feature([[0, 52], [1, 52]], "MultiPoint", kg=5)], {}, "Split it"),
        (["Mill"], {}, "feature 1"),
        ([feature([5e5, 6e6])], {"crs": {"properties": {"name": "EPSG:25832"}}}, "WGS 84"),
    ],
)
def test_what_cannot_be_stops_is_told_what_and_where(features, members, message):
    with pytest.raises(InputError, match=message):
        read(*features, **members)
