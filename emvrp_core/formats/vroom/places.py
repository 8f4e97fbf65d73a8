"""Where tasks and vehicles are, and the matrices between those places."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from emvrp_core.formats.vroom.entry import Entry
from emvrp_core.formats.vroom.kept import LOCATION_INDEX
from emvrp_core.model.instance import Floats
from emvrp_core.model.parts import Profile

DEFAULT_PROFILE = "car"
_SECONDS_PER_MINUTE, _METRES_PER_KM = 60, 1000


@dataclass(frozen=True)
class Location:
    entry: Entry = field(compare=False)
    position: tuple[float, float] | None = None
    index: int | None = None

    def fields(self, **details: str) -> dict[str, Any]:
        x, y = self.position or (None, None)
        index = {} if self.index is None else {LOCATION_INDEX: str(self.index)}
        return {"x": x, "y": y, "details": index | details}


def site_of(entry: Entry, key: str) -> Location | None:
    position, index = entry.position(key), entry.index(f"{key}_index")
    return None if position is None and index is None else Location(entry, position, index)


def profiles_of(
    problem: Entry, names: Sequence[str], sites: Sequence[Location], speed: float
) -> dict[str, Profile]:
    """The matrices of the profiles in use, with a row for each site; none if none are given."""
    if "matrices" in problem:
        matrices = problem.part("matrices")
        given = {name: matrices.part(name) for name in names if name in matrices}
        for name in matrices.keys():  # noqa: SIM118
            matrices.raw(name)  # one that no vehicle uses changes nothing
    elif "matrix" in problem:
        given = {DEFAULT_PROFILE: Entry({"durations": problem.raw("matrix")}, "", problem.findings)}
    else:
        given = {}
    if not any("durations" in entry for entry in given.values()):
        for site in sites:
            if site.position is None and site.index is not None:
                site.entry.problem(
                    "it has an index, but its profile has no matrix of durations. Add one under "
                    '"matrices", or give [longitude, latitude].'
                )
        return {}
    for name in names:
        if name not in given or "durations" not in given[name]:
            problem.problem(f"the profile '{name}' has no durations. Add them.", "matrices")
    rows = _rows(sites, given)
    if problem.findings.problems:
        return {}
    return {name: _profile(given[name], rows, speed) for name in names}


def _rows(sites: Sequence[Location], given: dict[str, Entry]) -> list[int]:
    durations = [entry.raw("durations") for entry in given.values()]
    size = min((len(matrix) for matrix in durations if isinstance(matrix, list)), default=0)
    for site in sites:
        if site.index is None:
            site.entry.problem('with matrices it needs an index, such as "location_index". Add it.')
        elif size and site.index >= size:
            site.entry.problem(
                f"the index {site.index} is outside the matrix. Use 0 to {size - 1}, or add rows."
            )
    return [site.index or 0 for site in sites]


def _profile(entry: Entry, rows: list[int], speed: float) -> Profile:
    durations = _matrix(entry, "durations", rows) / _SECONDS_PER_MINUTE
    if "distances" in entry:
        return Profile(_matrix(entry, "distances", rows) / _METRES_PER_KM, durations)
    entry.findings.notes.append(
        f"There is no matrix of distances, so they are the travel times at {speed:g} km/h "
        "(--speed), and the shortest plan is the quickest."
    )
    return Profile(durations * speed / 60, durations)


def _matrix(entry: Entry, key: str, rows: list[int]) -> Floats:
    """`null`, which OSRM gives where it finds no route, means that there is no way."""
    try:
        matrix = np.array(entry.raw(key), dtype=np.float64)
    except (ValueError, TypeError, OverflowError):
        matrix = np.empty(0)
    is_square = matrix.ndim == 2 and matrix.shape[0] == matrix.shape[1]
    if not is_square or len(matrix) <= max(rows) or (matrix < 0).any():
        entry.problem("write a square table of numbers, 0 or more, with a row for each index.", key)
        return np.zeros((len(rows), len(rows)))
    own = matrix[np.ix_(rows, rows)]
    own[np.isnan(own)] = np.inf
    own[np.equal.outer(rows, rows)] = 0.0
    return own
