"""Which row and column of a matrix is whose: by id, or by a column that names each location."""

from collections.abc import Iterator, Mapping, Sequence

from emvrp_core.formats.sheets.cells.spelling import word_set, words
from emvrp_core.formats.sheets.files.grid import Cell, quoted, text_of
from emvrp_core.formats.sheets.layout.table import Table
from emvrp_core.formats.sheets.records.identity import Directory, loosely
from emvrp_core.formats.sheets.records.reader import Context
from emvrp_core.model.instance import Customer, Depot

Place = Depot | Customer
_LOCATION = word_set("location node site matrix standort ort lieu ubicacion localita locatie")
_BY_ID = "id"


def label_positions(
    labels: Mapping[int, Cell], places: Sequence[Place], context: Context, table: Table
) -> dict[int, int]:
    """For each place that the labels name, its row or column in the grid."""
    known = {
        loosely(text_of(cell, context.exact)): at for at, cell in reversed(list(labels.items()))
    }
    keys = None if context.exact else _location_keys(known, places, context, table)
    if keys is None:
        return _by_id(labels, places, context, table)
    for at, cell in labels.items():
        if known[loosely(text_of(cell, False))] != at:
            text = f"the label {quoted(cell)} appears twice along one side. Label each place once."
            context.findings.problem(table.grid.source, text)
    return {place: known[key] for place, key in enumerate(keys) if key in known}


def _own_id(place: Place, context: Context) -> str:
    """An id that we made up says nothing about a matrix, whatever its labels."""
    kind = "stops" if isinstance(place, Customer) else "depots"
    return "" if kind in context.numbered else place.id


def _location_keys(
    known: Mapping[str, int], places: Sequence[Place], context: Context, table: Table
) -> list[str] | None:
    """Several stops may share a key. None if ids and names are to be used."""
    stops = [place for place in places if isinstance(place, Customer)]
    reader = next((r for r in context.readers if r.table.kind == "stops"), None)
    ids = [loosely(_own_id(stop, context)) for stop in stops]
    names = [loosely(stop.name) for stop in stops]
    by_id = all(id in known for id in ids) or (
        len(set(names)) == len(names)
        and all(id in known or name in known for id, name in zip(ids, names, strict=True))
    )
    columns = _text_columns(stops, reader.title("name") if reader else "")
    fitting = [
        title
        for title, keys in columns.items()
        if keys != ids and all(key in known for key in keys) and (len(set(keys)) > 1 or not by_id)
    ]
    code = reader.title("id") if reader else ""  # a customer's, kept as a detail where it repeats
    located = [t for t in fitting if t == code or _LOCATION.intersection(words(t))]
    if not (located or (fitting and not by_id)):
        return None
    default = (located or fitting)[0]
    choices = {title: f"Their {title}" for title in (*fitting, *[_BY_ID] * by_id)}
    text = f"{table.grid.source}: the stops are found in the matrix by their column {default}."
    question, doubtful = "Stops are found in the matrix by", by_id or not located
    title = context.findings.settle(
        "matrix-key", question, choices, default, text, doubtful=doubtful
    )
    if title not in fitting:
        return None
    depots = (_depot_keys(place, title, context) for place in places if isinstance(place, Depot))
    return [*(next((key for key in keys if key in known), "") for keys in depots), *columns[title]]


def _text_columns(stops: Sequence[Customer], name_title: str) -> dict[str, list[str]]:
    """Those that every stop has filled, by their title."""
    titles = stops[0].details if stops else ()
    columns = {title: [stop.details.get(title, "") for stop in stops] for title in titles}
    columns[name_title or "name"] = [stop.name for stop in stops]
    columns["address"] = [stop.address for stop in stops]
    return {title: list(map(loosely, texts)) for title, texts in columns.items() if all(texts)}


def _depot_keys(depot: Depot, title: str, context: Context) -> Iterator[str]:
    located = [text for name, text in depot.details.items() if _LOCATION.intersection(words(name))]
    by_name = [depot.name] if _LOCATION.intersection(words(title)) else []
    texts = (
        depot.details.get(title, ""),
        *located,
        *by_name,
        _own_id(depot, context),
        depot.name,
        depot.address,
    )
    return (loosely(text) for text in texts if text)


def _has_own_label(place: Place, text: str, labels: set[str]) -> bool:
    """Then it does not matter that `text` is its name, and another's too."""
    return place.id != text and place.id in labels


def _by_id(
    labels: Mapping[int, Cell], places: Sequence[Place], context: Context, table: Table
) -> dict[int, int]:
    directory = Directory((_own_id(place, context), place.name) for place in places)
    positions: dict[int, int] = {}
    every = {text_of(cell, context.exact) for cell in labels.values()}
    for position, cell in labels.items():
        found = directory.find(text := text_of(cell, context.exact))
        # A depot and a stop may share an id; the depot then comes first, as in an instance file.
        free = [place for place in found if place not in positions]
        if free and (len(found) == 1 or places[free[0]].id == text):
            positions[free[0]] = position
            if len(found) > 1 and not context.exact:
                note = f"{quoted(text)} is both a depot and a stop; the first is read as the depot."
                context.findings.note(table.grid.source, note)
        elif found and not (
            len(found) > 1 and all(_has_own_label(places[p], text, every) for p in found)
        ):
            fault = "could be several places" if free else "appears twice along one side"
            text = f"the label {quoted(cell)} {fault}. Label each place once, by its id."
            context.findings.problem(table.grid.source, text)
    return positions
