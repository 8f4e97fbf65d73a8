"""Measuring only what an edit has added: the ways to new places, and vehicles of a new size."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from emvrp_core.model.arrays import Ints
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Floats, Instance, Vehicle
from emvrp_core.travel.profiles import (
    Share,
    add_share,
    by_size,
    close_off_road,
    matrices_of,
    profile_fields,
    roads_in_use,
    smallest_of_each,
    state_memory,
)
from emvrp_core.travel.reach import troubles
from emvrp_core.travel.roads import Routed, open_source
from emvrp_core.travel.sizes import size_of
from emvrp_core.travel.source import (
    OSRM,
    Progress,
    RoadSource,
    RoadTable,
    VehicleRoads,
    part,
    positions,
    silent,
)
from emvrp_core.travel.wording import names_text

_SAMPLE = 8
_OPENING_SHARE = 0.6


class Refresh:
    """`carry` turns a matrix of the `old` instance into a new one, but for the rows `new`."""

    def __init__(
        self,
        old: Instance,
        changes: Mapping[str, Any],
        carry: Callable[[Floats], Floats],
        new: Ints,
        progress: Progress,
    ) -> None:
        self._old, self._carry, self._new, self._progress = old, carry, new, progress
        # This checks the new places and vehicles before the source is asked about them.
        fleet = [replace(vehicle, profile=None) for vehicle in changes["vehicles"]]
        bare: dict[str, Any] = {"distances": None, "durations": None, "profiles": {}}
        self._plain = replace(old, **{**changes, **bare, "vehicles": fleet})
        self._points = positions(self._plain.places)
        by_id = {(vehicle.id, size_of(vehicle)): vehicle for vehicle in old.vehicles}
        sized = {size_of(vehicle): vehicle for vehicle in old.vehicles}
        # For each vehicle, an old one whose matrices it can take over.
        self._like = {v.id: by_id.get((v.id, size_of(v))) or sized.get(size_of(v)) for v in fleet}
        self._resized = [vehicle for vehicle in fleet if not self._like[vehicle.id]]

    def routed(self) -> Routed:
        if not len(self._new) and not self._resized:
            return Routed(self._carried_over())
        try:
            return self._measured()
        except InputError as error:
            if len(self._new):
                names = names_text([self._plain.places[row] for row in self._new])
                headline = (
                    f"Road distances cannot be refreshed for {names}, so nothing was changed."
                )
                raise InputError(headline, *error.problems) from None
            note = (
                f"The roads for {names_text(self._resized)} could not be measured, so those of the "
                f"vehicle nearest in size are used. {' '.join(error.problems)}"
            )
            return Routed(self._carried_over(), (note,))

    def _carried_over(self) -> Instance:
        groups = defaultdict(list)
        for vehicle in self._plain.vehicles:
            groups[(self._like[vehicle.id] or self._nearest(vehicle)).profile].append(vehicle)
        shares = [self._old_share(profile, vehicles) for profile, vehicles in groups.items()]
        return replace(self._plain, **profile_fields(self._plain.vehicles, shares))

    def _nearest(self, vehicle: Vehicle) -> Vehicle:
        """The smallest old vehicle that is no smaller, or else the largest."""
        size, fleet = size_of(vehicle), by_size(self._old.vehicles)
        fleet = (
            [other for other in fleet if size_of(other).mode == size.mode]
            or [other for other in fleet if other.bicycle == vehicle.bicycle]
            or fleet
        )
        return next((other for other in fleet if size_of(other).order >= size.order), fleet[-1])

    def _old_share(self, profile: str | None, vehicles: list[Vehicle]) -> Share:
        km, minutes = matrices_of(self._old, profile)
        assert km is not None and minutes is not None and self._old.roads
        name = profile if self._old.roads.kind == OSRM else None
        return Share(self._carry(km), self._carry(minutes), vehicles, name)

    def _measured(self) -> Routed:
        old, plain = self._old, self._plain
        assert old.roads
        opening = part(self._progress, 0, _OPENING_SHARE)
        source = open_source(
            old.roads, self._points + positions(old.places), plain.vehicles, opening
        )
        groups = self._groups(source)
        state_memory(len(self._points), len(groups), lambda text: self._progress(0, text))
        slowdown, shares, gaps = _slowdown(old, source), list[Share](), []
        for done, ((roads, like), vehicles) in enumerate(groups.items()):
            progress = part(self._progress, _OPENING_SHARE, 1)
            progress = part(progress, done / len(groups), (done + 1) / len(groups))
            if like:
                share = self._old_share(like.profile, vehicles)
                gaps.append(self._fill(share, roads, slowdown, progress))
            else:
                table = roads.table(self._points, self._points, progress)
                close_off_road(table)
                table.minutes[:] *= slowdown
                share = Share(*table[:2], vehicles, source.profile_name(vehicles[0]))
                gaps.append(table.gaps)
            add_share(shares, share)
        routed = replace(plain, **profile_fields(plain.vehicles, shares))
        fresh = {plain.places[row] for row in self._new}
        remeasured = any(like is None for _, like in groups)
        found = troubles(routed, np.min(gaps, axis=0), source)
        notes = [str(trouble) for trouble in found if remeasured or trouble.place in fresh]
        return Routed(routed, (*source.notes(self._resized), *notes))

    def _groups(
        self, source: RoadSource
    ) -> dict[tuple[VehicleRoads, Vehicle | None], list[Vehicle]]:
        """By their roads, and by the old vehicle that stands for their matrices, if any does."""
        old, smallest = self._old, smallest_of_each(self._old)
        wanted = {vehicle.bicycle for vehicle in self._plain.vehicles}
        known = {roads_in_use(old.roads, source, v): v for v in old.vehicles if v.bicycle in wanted}
        groups = defaultdict(list)
        for vehicle in by_size(self._plain.vehicles):
            like = self._like[vehicle.id]
            roads = roads_in_use(old.roads, source, like) if like else source.roads_of(vehicle)
            like = like or known.get(roads)
            groups[roads, like and smallest[like.profile]].append(vehicle)
        return groups

    def _fill(
        self, share: Share, roads: VehicleRoads, slowdown: float, progress: Progress
    ) -> Floats:
        """The rows and columns of the new places; returns every place's gap to a road."""
        new, points = self._new, self._points
        if not len(new):
            return roads.gaps(points)
        fresh = [points[row] for row in new]
        out = roads.table(fresh, points, part(progress, 0, 0.5))
        back = roads.table(points, fresh, part(progress, 0.5, 1))
        share.km[new], share.minutes[new] = out.km, out.minutes * slowdown
        share.km[:, new], share.minutes[:, new] = back.km, back.minutes * slowdown
        close_off_road(RoadTable(share.km, share.minutes, back.gaps))
        return back.gaps


def _slowdown(instance: Instance, source: RoadSource) -> float:
    """The stored times against the source's own: not 1 after a what-if has slowed the traffic."""
    vehicle = by_size(instance.vehicles)[0]
    stored = matrices_of(instance, vehicle.profile)[1]
    assert stored is not None
    busiest = int(np.argmax(np.isfinite(stored).sum(axis=1)))
    driven = np.flatnonzero(np.isfinite(stored[busiest]) & (stored[busiest] > 0))
    if not len(driven):
        return 1.0
    sample = driven[:: -(-len(driven) // _SAMPLE)]
    points, roads = positions(instance.places), roads_in_use(instance.roads, source, vehicle)
    minutes = roads.table([points[busiest]], [points[row] for row in sample], silent).minutes[0]
    known = np.isfinite(minutes) & (minutes > 0)
    ratio = np.median(stored[busiest, sample][known] / minutes[known]) if known.any() else 1.0
    return round(float(ratio), 9)
