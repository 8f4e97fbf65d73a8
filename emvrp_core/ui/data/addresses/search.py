"""The look-up of one upload's addresses: its map, its answers, and the roads that follow."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import BinaryIO

import streamlit as st

from emvrp_core.formats.loaded import Loaded
from emvrp_core.model.address import Lookup, Match
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance, Roads
from emvrp_core.travel.addresses.geocoding import extract_matches, geocoder
from emvrp_core.travel.extract import shelf
from emvrp_core.travel.places import has_tables
from emvrp_core.travel.roads import with_roads
from emvrp_core.travel.source import Streets
from emvrp_core.ui.widgets import kept_addresses
from emvrp_core.ui.widgets.progress_bar import progress_bar

_SEARCH = "addresses.search"


@dataclass
class Search:
    """`chosen` is a map that was given for this very upload."""

    key: str
    chosen: Roads | None = None
    roads: Roads | None = None
    failure: InputError | None = None
    lookup: Lookup = field(default_factory=Lookup)
    made_for: Hashable = None
    attempt: int = 0
    streets: tuple[Streets, ...] | None = None
    matches: dict[tuple[str, bool], Match] = field(default_factory=dict)

    def start_again(self) -> None:
        self.attempt += 1
        self.failure = self.streets = None
        self.matches.clear()

    def find(self, addresses: Sequence[str], needed: Sequence[bool]) -> list[Match]:
        """Every correction reads the upload again, and must not search again."""
        asked, roads = list(zip(addresses, needed, strict=True)), self.roads
        new = [each for each in asked if each not in self.matches]
        source = geocoder((lambda: roads) if roads else None, progress_bar)
        if new and source and not self.failure:
            try:
                self.matches |= zip(new, source(*zip(*new, strict=True)), strict=True)
            except InputError as error:
                self.failure = error
        return [] if self.failure else [self.matches[each] for each in asked]


def search_of(key: str) -> Search:
    search: Search | None = st.session_state.get(_SEARCH)
    if search is None or search.key != key:
        search = st.session_state[_SEARCH] = Search(key)
    return search


def address_lookup(key: str, current: Instance, version: Hashable = None) -> Lookup:
    """A new one only when the map, a correction, or the `version` of the upload has changed."""
    search = search_of(key)
    if (roads := search.chosen or kept_addresses.usual_map(current)) != search.roads:
        search.roads = roads
        search.start_again()
    spots = kept_addresses.corrections_by_key()
    if (made_for := (version, search.attempt, tuple(spots.items()))) != search.made_for:
        has_source = geocoder((lambda: roads) if roads else None, progress_bar) is not None
        # The panel asks before any stop is left out, and meanwhile the rest can be previewed.
        search.lookup = Lookup(search.find if has_source else None, spots, skip_unmatched=True)
        search.made_for = made_for
    return search.lookup


def needs_map(lookup: Lookup) -> bool:
    return any(each.outcome == "no source" and each.problem for each in lookup.placed.values())


def use_map_file(key: str, file: BinaryIO) -> None:
    """A file that is no extract, or is damaged, raises InputError and is not kept."""
    with progress_bar() as progress, shelf.keeping(file, file.name) as roads:
        extract_matches(roads, (), progress)
    use_map(key, roads)


def use_map(key: str, roads: Roads) -> None:
    search = search_of(key)
    search.chosen = roads
    search.start_again()
    kept_addresses.keep_map(roads)


def on_looked_up_roads(key: str, loaded: Loaded) -> Loaded:
    """Those of the map that was given for the upload, or in which its addresses were found."""
    search, instance = search_of(key), loaded.instance
    was_asked = any(not each.query.given for each in search.lookup.placed.values())
    roads = search.chosen or (search.roads if was_asked and not search.failure else None)
    if not roads or has_tables(instance) or not (instance.geographic and instance.has_coordinates):
        return loaded
    with progress_bar() as progress:
        routed = with_roads(instance, roads, progress)
    return replace(loaded, instance=routed.instance, notes=(*loaded.notes, *routed.notes))
