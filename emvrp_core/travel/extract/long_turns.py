"""Turn restrictions that span several junctions, as a ban on turning round across a central strip.

Whether the last turn is allowed depends on how the vehicle came. So whoever enters the middle
stretch from the restricted road drives on a copy of its arcs, which lacks the forbidden exits.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from emvrp_core.model.arrays import Ints
from emvrp_core.travel.extract.roadmap import RoadMap
from emvrp_core.travel.extract.turns import Turns

Path = tuple[int, ...]
_LONGEST_PATH = 40


def with_long_turns(roads: RoadMap, turns: Turns) -> tuple[Turns, Ints]:
    """Turns between vertices, and the arc of each vertex. The first vertices are the arcs."""
    arcs = len(roads.seconds)
    way = np.repeat(roads.way, 2)
    exits: dict[int, dict[int, int]] = defaultdict(dict)  # from arc, to arc: the turn
    for turn in np.flatnonzero(np.isin(way[turns.before], roads.long_rules[:, 1:])).tolist():
        exits[int(turns.before[turn])][int(turns.after[turn])] = turn
    arcs_of = defaultdict(list)
    for arc in exits:
        arcs_of[way[arc]].append(arc)
    copies: dict[Path, int] = {}
    banned: set[Path] = set()
    for only, *padded in roads.long_rules.tolist():
        ways = [id for id in padded if id]
        for path in (p for arc in arcs_of[ways[0]] for p in _paths((arc,), ways, way, exits)):
            for end in range(2, len(path)):
                copies.setdefault(path[:end], arcs + len(copies))
            if only:
                starts = (path[:end] for end in range(1, len(path)))
                banned |= {(*s, arc) for s in starts for arc in exits[s[-1]] if arc != path[len(s)]}
            else:
                banned.add(path)
    after, kept = turns.after.copy(), np.ones(len(turns.after), dtype=bool)
    for start, second in (path for path in copies if len(path) == 2):
        after[exits[start][second]] = copies[start, second]
    kept[[exits[path[0]][path[1]] for path in banned if len(path) == 2]] = False
    added = [
        (vertex, next((copies[e] for e in endings if e in copies), arc), turn)
        for path, vertex in copies.items()
        for arc, turn in exits[path[-1]].items()
        # The end of one restricted stretch may be the beginning of another.
        if banned.isdisjoint(endings := [(*path[start:], arc) for start in range(len(path))])
    ]
    before, target, like = np.array(added, dtype=np.int64).reshape(-1, 3).T
    columns = (turns.before, before), (after, target), (turns.seconds, turns.seconds[like])
    joined = Turns._make(np.concatenate([old[kept], new]) for old, new in columns)
    return joined, np.append(np.arange(arcs), np.array([path[-1] for path in copies], np.int64))


def _paths(
    path: Path, ways: list[int], way: Ints, exits: dict[int, dict[int, int]]
) -> Iterator[Path]:
    """From `path`, which has reached the first of `ways`, through all the others in order."""
    if len(ways) == 1:
        yield path
    elif len(path) < _LONGEST_PATH:
        for arc in exits.get(path[-1], ()):
            if arc in path or arc ^ 1 == path[-1]:
                continue
            if way[arc] == ways[1]:
                yield from _paths((*path, arc), ways[1:], way, exits)
            elif way[arc] == ways[0] and len(path) > 1:
                yield from _paths((*path, arc), ways, way, exits)
