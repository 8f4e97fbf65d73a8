"""Single inputs in the instance's own units, for the forms of changes and events."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from emvrp_core.analysis.changes import fresh_ids
from emvrp_core.analysis.new_places import can_measure
from emvrp_core.model.instance import Customer, Depot, Instance, Vehicle, label
from emvrp_core.model.units import MINUTES_PER_DAY
from emvrp_core.travel.wording import place_text
from emvrp_core.ui.widgets.address_input import can_look_up, typed_address

Items = Sequence[Depot | Customer | Vehicle]
_BY_SEARCH, _BY_POSITION, _BY_ADDRESS = "At an address", "At coordinates", "At a known address"


class Site(NamedTuple):
    x: float | None = None
    y: float | None = None
    beside: Depot | Customer | None = None
    address: str = ""


def one_of(title: str, items: Items, key: str, default: str = "", help: str | None = None) -> str:
    names = {item.id: label(item) for item in items}
    index = list(names).index(default) if default else 0
    return st.selectbox(title, list(names), index, names.__getitem__, key=key, help=help)


def some_of(
    title: str,
    items: Items,
    key: str,
    help: str | None = None,
    placeholder: str = "Choose, or type to search",
) -> tuple[str, ...]:
    names = {item.id: label(item) for item in items}
    chosen = st.multiselect(
        title,
        list(names),
        format_func=names.__getitem__,
        key=f"{key}-some",
        help=help,
        placeholder=placeholder,
    )
    return tuple(chosen)


def new_id(title: str, items: Items, key: str) -> str:
    (unused,) = fresh_ids(items)
    return st.text_input(title, placeholder=unused, key=f"{key}-id").strip() or unused


def weight(instance: Instance, title: str, default: float, key: str) -> float:
    return amount(title + (" (kg)" if instance.geographic else ""), default, f"{key}-{title}")


def duration(instance: Instance, title: str, default: float, key: str) -> float:
    return amount(title + (" (min)" if instance.geographic else ""), default, key)


def window(
    instance: Instance, key: str, left: DeltaGenerator, right: DeltaGenerator
) -> tuple[float, float | None]:
    """Either end may be left empty. A clock window that closes before it opens crosses midnight."""
    with left:
        opens = time(instance, "Window opens", f"{key}-opens")
    with right:
        closes = time(instance, "Window closes", f"{key}-closes")
    if instance.geographic and opens and closes is not None and closes < opens:
        closes += MINUTES_PER_DAY
    return opens or 0.0, closes


def site(instance: Instance, key: str) -> Site | None:
    if not can_measure(instance):
        st.caption("Your own travel tables cover known addresses only. Choose the nearest one.")
        return _known_address(instance, key)
    ways = [_BY_SEARCH] * can_look_up(instance) + [_BY_POSITION, _BY_ADDRESS]
    way = st.radio("Where", ways, horizontal=True, label_visibility="collapsed", key=f"{key}-way")
    if way == _BY_SEARCH:
        found = typed_address(instance, key)
        return Site(found[0][0], found[0][1], address=found[1]) if found else None
    return _position(instance, key) if way == _BY_POSITION else _known_address(instance, key)


def _known_address(instance: Instance, key: str) -> Site | None:
    row = st.selectbox(
        "Same address as",
        range(len(instance.places)),
        None,
        lambda row: place_text(instance.places[row]),
        key=f"{key}-beside",
        placeholder="Choose, or type to search",
    )
    return (
        None
        if row is None
        else Site(None, None, instance.places[row], instance.places[row].address)
    )


def _position(instance: Instance, key: str) -> Site | None:
    example = instance.depots[0]
    axes = [("x", example.x), ("y", example.y)]
    if instance.geographic:
        axes = [("Latitude", example.y), ("Longitude", example.x)]
    first, second = (
        column.number_input(
            title,
            value=None,
            format="%.8g",
            placeholder=f"such as {near:.6g}",
            key=f"{key}-{title}",
        )
        for column, (title, near) in zip(st.columns(2), axes, strict=True)
    )
    if first is None or second is None:
        return None
    return Site(second, first) if instance.geographic else Site(first, second)


def amount(title: str, default: float, key: str) -> float:
    return st.number_input(title, 0.0, None, float(default), 1.0, "%.10g", key=key)


def time(instance: Instance, title: str, key: str, default: float | None = None) -> float | None:
    """A time of the day. It may be left empty."""
    if not instance.geographic:
        return st.number_input(title, 0.0, None, default, 1.0, "%.10g", key, placeholder="any time")
    shown = None if default is None else datetime.time(*divmod(int(default) % MINUTES_PER_DAY, 60))
    clock = st.time_input(title, shown, key=key)
    if clock is None:
        return None
    return default if clock == shown else 60.0 * clock.hour + clock.minute
