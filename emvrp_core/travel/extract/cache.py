"""Cached graphs, one for each area read from an extract."""

import hashlib
import json
import os
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import numpy as np

from emvrp_core.travel.extract import archives
from emvrp_core.travel.extract.area import Area
from emvrp_core.travel.extract.graph import CarGraph, Graph, TaggedGraph
from emvrp_core.travel.extract.roadmap import LONG_RULE_COLUMNS, RoadMap
from emvrp_core.travel.extract.tagged import TaggedRoads

# Raise it when the arrays change, or the rules read further tags. Later versions are not read.
VERSION = 2
GRAPHS_PER_EXTRACT = 8
_VERSION_1 = "graph-v1-*.npz"


def save(folder: Path, traffic: str, roads: TaggedRoads, area: Area) -> None:
    """A graph that cannot be written is only read again next time."""
    cells = np.array(sorted(area.cells or ()), dtype=np.int64).reshape(-1, 2)
    name = hashlib.sha256(np.array(area.box).tobytes() + cells.tobytes()).hexdigest()[:12]
    arrays = roads._asdict() | {"tags": np.frombuffer(json.dumps(roads.tags).encode(), np.uint8)}
    pattern = _pattern(traffic)
    with suppress(OSError):
        archives.write(folder / pattern.replace("*", name), box=area.box, cells=cells, **arrays)
        by_age = sorted(folder.glob(pattern), key=lambda path: -path.stat().st_mtime)
        for path in by_age[GRAPHS_PER_EXTRACT:]:
            path.unlink()


def load(folder: Path, traffic: str, needed: Area) -> tuple[Graph, Area] | None:
    """The most complete graph that covers the area. Damaged ones are thrown away."""
    return _load(folder, _pattern(traffic), needed)


def load_version_1(folder: Path, needed: Area) -> tuple[Graph, Area] | None:
    return _load(folder, _VERSION_1, needed)


def _pattern(traffic: str) -> str:
    return f"graph-v{VERSION}-{traffic}-*.npz"


def _load(folder: Path, pattern: str, needed: Area) -> tuple[Graph, Area] | None:
    covering = []
    for path in sorted(folder.glob(pattern)):
        try:
            status = path.stat()
            if (area := _area(path, status.st_mtime_ns)).covers(needed):
                covering.append((area.cells is None, status.st_mtime_ns, path, area))
        except archives.DAMAGED:
            _discard(path)
    for _, written, path, area in sorted(covering, reverse=True):
        try:
            return _graph(path, written), area
        except archives.DAMAGED:
            _discard(path)
    return None


@lru_cache(maxsize=64)
def _area(path: Path, written: int) -> Area:
    with archives.opened(path) as archive:
        cells = frozenset((x, y) for x, y in archive["cells"].tolist())
        return Area(tuple(archive["box"].tolist()), cells or None)


@lru_cache(maxsize=3)
def _graph(path: Path, written: int) -> Graph:
    with suppress(OSError):
        os.utime(path.parent)  # in use, so the last to make room
    with archives.opened(path) as archive:
        if path.match(_VERSION_1):
            old = (archive[name] for name in RoadMap._fields[:-2])
            no_rules = np.zeros((0, LONG_RULE_COLUMNS), dtype=np.int64)
            return CarGraph(RoadMap._make([*old, no_rules, np.zeros(len(archive["delay"]), bool)]))
        arrays = (archive[name] for name in TaggedRoads._fields[:-1])
        return TaggedGraph(TaggedRoads._make([*arrays, json.loads(archive["tags"].tobytes())]))


def _discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
