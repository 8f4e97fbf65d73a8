"""Roads from an OSRM server, through its table and route services."""

from contextlib import closing
from typing import Any

import numpy as np

from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Floats
from emvrp_core.model.legs import great_circle_km
from emvrp_core.travel.connection import ADVICE, MALFORMED, Connection
from emvrp_core.travel.server import OSRM
from emvrp_core.travel.source import Line, Point, Progress, RoadTable, silent

TABLE_SECONDS, ROUTE_SECONDS = 60.0, 4.0
_TABLE_SIDE = 100  # osrm-routed's default limit
_WAYPOINTS = 100
_NO_WAY = ("NoRoute", "NoTable", "NoSegment")


class Refused(InputError):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(f"The OSRM server refused the request ({code}: {message:.200}). {ADVICE}")
        self.code = code


class Osrm:
    def __init__(self, url: str) -> None:
        self._server = Connection(OSRM, url)
        self._side = _TABLE_SIDE
        self._roadless: set[Point] = set()

    def table(self, origins: Line, targets: Line, progress: Progress) -> RoadTable:
        shape = len(origins), len(targets)
        table = RoadTable(np.full(shape, np.inf), np.full(shape, np.inf), np.full(shape[0], np.inf))
        waiting, done = [(list(range(shape[0])), list(range(shape[1])))], 0
        with closing(self._server):
            while waiting:
                rows, columns = waiting.pop()
                rows = [row for row in rows if origins[row] not in self._roadless]
                columns = [column for column in columns if targets[column] not in self._roadless]
                if max(len(rows), len(columns)) > self._side:
                    waiting += _halves(rows, columns, self._side)
                elif rows and columns:
                    progress(done / table.km.size, "Asking the OSRM server for driving times")
                    ends = [origins[row] for row in rows], [targets[column] for column in columns]
                    if block := self._try_block(*ends):
                        cells = np.ix_(rows, columns)
                        table.km[cells], table.minutes[cells], table.gaps[rows] = block
                        done += block.km.size
                    else:
                        waiting.append((rows, columns))
        return table

    def lines(self, points: Line) -> list[Line | None]:
        with closing(self._server):
            return self._lines(points)

    def gaps(self, points: Line) -> Floats:
        # One target is enough, as long as the server finds a road for it.
        for target in points:
            if target not in self._roadless:
                gaps = self.table(points, [target], silent).gaps
                if target not in self._roadless:
                    return gaps
        return np.full(len(points), np.inf)

    def obstacle(self, origin: Point, target: Point) -> str:
        return ""

    def _ask(self, service: str, points: Line, query: str) -> dict[str, Any]:
        """A map cannot wait for retries, so only a table gets them."""
        path = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)
        response = self._server.get(
            f"/{service}/v1/driving/{path}?{query}&generate_hints=false",
            TABLE_SECONDS if service == "table" else ROUTE_SECONDS,
            retry=service == "table",
        )
        if response.status_code in (413, 414, 431):
            raise Refused("TooBig", "the request is too long")
        try:
            document = response.json()
            code = document["code"]
        except MALFORMED:
            raise self._server.strange_answer(response.status_code) from None
        if code != "Ok":
            raise Refused(f"{code!s:.40}", str(document.get("message", "no reason given")))
        return document

    def _try_block(self, origins: Line, targets: Line) -> RoadTable | None:
        """None if a refusal has shown how to ask for less."""
        try:
            return self._block(origins, targets)
        except Refused as refusal:
            size = max(len(origins), len(targets))
            if refusal.code == "TooBig" and size > 1:
                self._side = (size + 1) // 2
                return None
            if refusal.code in _NO_WAY and (
                roadless := self._without_road(list(dict.fromkeys([*origins, *targets])))
            ):
                self._roadless.update(roadless)
                return None
            raise

    def _without_road(self, points: list[Point]) -> list[Point]:
        """One such point fails its whole request; halving finds which."""
        try:
            self._block(points, points[:1])
        except Refused as refusal:
            if len(points) == 1 and refusal.code in _NO_WAY:
                return points
            if len(points) == 1 or refusal.code not in (*_NO_WAY, "TooBig"):
                raise
            halves = points[: len(points) // 2], points[len(points) // 2 :]
            return [point for half in halves for point in self._without_road(half)]
        return []

    def _block(self, origins: Line, targets: Line) -> RoadTable:
        numbers = [str(number) for number in range(len(origins) + len(targets))]
        query = (
            f"annotations=distance,duration&sources={';'.join(numbers[: len(origins)])}"
            f"&destinations={';'.join(numbers[len(origins) :])}"
        )
        answer = self._ask("table", [*origins, *targets], query)
        if "durations" in answer and "distances" not in answer:
            raise InputError("The OSRM server gives no distances in its tables. Have it updated.")
        try:
            shape = len(origins), len(targets)
            metres, seconds = (_cells(answer[kind], shape) for kind in ("distances", "durations"))
            snapped = np.array([source["location"] for source in answer["sources"]], dtype=float)
            gaps = 1000 * great_circle_km(*np.transpose(origins), *snapped.reshape(shape[0], 2).T)
        except MALFORMED:
            raise self._server.strange_answer() from None
        no_way = np.isinf(metres) | np.isinf(seconds)
        metres[no_way] = seconds[no_way] = np.inf
        return RoadTable(metres / 1000, seconds / 60, gaps)

    def _lines(self, points: Line) -> list[Line | None]:
        if len(points) <= _WAYPOINTS:
            try:
                return self._route(points)
            except Refused as refusal:
                if refusal.code not in (*_NO_WAY, "TooBig"):
                    raise
                if len(points) == 2:
                    return [None]
        middle = len(points) // 2
        return self._lines(points[: middle + 1]) + self._lines(points[middle:])

    def _route(self, points: Line) -> list[Line | None]:
        # A table lets a vehicle turn round at a stop, so the drawn route must too.
        query = "steps=true&geometries=geojson&overview=false&continue_straight=false"
        answer = self._ask("route", points, query)
        try:
            return [
                [
                    (float(x), float(y))
                    for s in leg["steps"]
                    for x, y in s["geometry"]["coordinates"]
                ]
                for leg, _ in zip(answer["routes"][0]["legs"], points[1:], strict=True)
            ]
        except MALFORMED:
            raise self._server.strange_answer() from None


def _cells(rows: Any, shape: tuple[int, int]) -> Floats:
    cells = np.array(rows, dtype=float)
    if cells.shape != shape:
        raise ValueError("the table has another size")
    # Null is no way. Rounding in OSRM can leave a short leg just below zero.
    return np.where(np.isnan(cells), np.inf, np.maximum(cells, 0))


def _halves(rows: list[int], columns: list[int], side: int) -> list[tuple[list[int], list[int]]]:
    """Cut across the longer edge, at a multiple of `side` so that full blocks remain."""
    size = max(len(rows), len(columns))
    cut = side * max(1, size // side // 2)
    if len(rows) == size:
        return [(rows[cut:], columns), (rows[:cut], columns)]
    return [(rows, columns[cut:]), (rows, columns[:cut])]
