"""What about a vehicle decides its roads."""

from typing import Literal, NamedTuple

from emvrp_core.model.fuel import gross_weight
from emvrp_core.model.instance import Vehicle

Mode = Literal["car", "van", "lorry", "bicycle"]

LORRY_ABOVE_TONNES = 3.5  # where OpenStreetMap's hgv begins in most countries
# Assumed height, width and length in metres, for lorries up to so many tonnes.
_TYPICAL_LORRIES = (
    (7.5, (3.3, 2.3, 7.0)),
    (18.0, (3.7, 2.5, 9.0)),
    (32.0, (3.8, 2.5, 10.0)),
    (float("inf"), (4.0, 2.5, 16.5)),
)
_TYPICAL_BICYCLE = (1.8, 0.9, 2.6)


class Size(NamedTuple):
    """In tonnes and metres."""

    mode: Mode
    weight: float
    height: float
    width: float
    length: float

    @property
    def order(self) -> tuple[object, ...]:
        """Motor vehicles from small to large, and then bicycles."""
        return self.mode == "bicycle", *self[1:]


CAR = Size("car", 2.0, 2.0, 1.9, 4.8)  # that of OSRM's car profile


def size_of(vehicle: Vehicle | None) -> Size:
    if vehicle is None:
        return CAR
    tonnes = round(gross_weight(vehicle) / 1000, 6)
    mode: Mode = "bicycle" if vehicle.bicycle else "lorry" if tonnes > LORRY_ABOVE_TONNES else "van"
    height, width, length = _TYPICAL_BICYCLE if vehicle.bicycle else CAR[2:]
    if mode == "lorry":
        height, width, length = next(size for most, size in _TYPICAL_LORRIES if tonnes <= most)
    given = vehicle.height or height, vehicle.width or width, vehicle.length or length
    return Size(mode, tonnes, *given)


def size_text(size: Size) -> str:
    return f"{size.height:g} m high, {size.width:g} m wide and {size.length:g} m long"
