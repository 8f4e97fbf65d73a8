"""The colours of charts and maps. They match the theme in .streamlit/config.toml."""

import colorsys
from collections.abc import Mapping

from emvrp_core.model.instance import Instance

PAPER = "#fcfcfa"
INK = "#1d2a2e"
MUTED = "#66757a"
PALE = "#c9d1cf"
GRID = "#e6eae7"
ACCENT = "#0f6b63"
HIGHLIGHT = "#e08a00"
LATE = "#c62828"
TRAFFIC = "rgba(194, 87, 26, 0.09)"
SERIES = (ACCENT, "#7a4fb5", "#2c6fbb", "#c2571a", "#b03a7e", "#6b7a1e", "#5b6770", "#8a5a2b")

# Dark enough to carry white numbers, and none is the red that means late.
_VEHICLES = (
    *("#2166c0", "#d9730d", "#1b8a5a", "#8447c2", "#c9408f", "#8a5a2b"),
    *("#0e93ad", "#7c8c12", "#34407f", "#5b6770", "#b08900", "#7d2252"),
    *("#4f9d2f", "#6f86e0", "#0d4f47", "#c06fd0", "#4d4a12", "#d97a6c", "#4b1f80", "#4f9d9a"),
)
_GOLDEN_SECTION = 0.6180339887

Palette = Mapping[str, str]  # a colour for each vehicle's id


def palette(*instances: Instance) -> Palette:
    """By order of first appearance, so that a day and its variants agree on every vehicle."""
    ids = dict.fromkeys(vehicle.id for instance in instances for vehicle in instance.vehicles)
    return {id: _nth_colour(number) for number, id in enumerate(ids)}


def _nth_colour(number: int) -> str:
    if number < len(_VEHICLES):
        return _VEHICLES[number]
    hue = 0.06 + 0.86 * (number * _GOLDEN_SECTION % 1)
    channels = colorsys.hls_to_rgb(hue, (0.3, 0.39, 0.47)[number % 3], (0.7, 0.5)[number % 2])
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)
