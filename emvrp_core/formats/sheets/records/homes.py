"""Where vehicles start, end and reload: at depots, or at positions of their own."""

from collections.abc import Sequence

from emvrp_core.formats.sheets.cells.spelling import parse_yes_no, squashed
from emvrp_core.formats.sheets.files.grid import quoted
from emvrp_core.formats.sheets.findings import listed, parses, rows_text
from emvrp_core.formats.sheets.layout.header_words import side_of
from emvrp_core.formats.sheets.records.addresses import address_field
from emvrp_core.formats.sheets.records.identity import Directory
from emvrp_core.formats.sheets.records.positions import AddressUse, read_places
from emvrp_core.formats.sheets.records.reader import Reader, Record
from emvrp_core.model.instance import Depot

_HOME, _ANY_DEPOT = ("home", "same", "start", "own"), ("", "any", "best", "nearest", "all")
_NO_DEPOT = ("none", "open", "laststop", "noreturn", "anywhere")
_RELOADS = {"own": "Their own depot", "any": "Any depot"}
_ENDS = {"start": "Where they start", "depot": "At a depot", "last-stop": "At their last stop"}


class Homes:
    """`depots` gains one for each position that a vehicle has of its own."""

    def __init__(self, reader: Reader, records: Sequence[Record], depots: Sequence[Depot] | None):
        self.reader, self.records = reader, records
        self.given, self.depots = list(depots or ()), list(depots or ())
        self._directory = Directory((depot.id, depot.name) for depot in self.given)
        self._choices = f"Use one of: {listed([depot.id for depot in self.given])}."
        self._at = {(d.x, d.y): d.id for d in reversed(self.given) if d.x is not None}
        self._ids = {depot.id for depot in self.given}

    def read(self, swapped: bool) -> None:
        reader = self.reader
        starts, ends = self._own_places("", swapped), self._own_places("end:", swapped)
        if not self.given and not all(starts):
            self.depots = []  # that they are missing is reported elsewhere
            return
        if len(self.given) > 1 and not reader.table.has("depot") and not all(starts):
            reader.table_problem(
                f"no column says where each vehicle starts. Add 'depot'. {self._choices}"
            )
            return
        named, named_ends = reader.texts("depot"), reader.texts("end_depot")
        returns = reader.answers("returns")
        reloads = reader.lists("reload_depots")
        for row, record in enumerate(self.records):
            is_based = self.given and (named[row] or len(self.given) == 1 or not starts[row])
            base = self._find(row, "depot", named[row]) if is_based else ""
            record["depot"] = starts[row] or base
            record["end_depot"] = ends[row] or self._end(row, named_ends[row])
            if returns[row] is False:
                record["open_end"] = True
            self._reloads(row, reloads[row], base or record["depot"])
            if len(self.depots) > len(self.given) and not (
                record["end_depot"] or record.get("open_end")
            ):
                self._end_among_homes(record, base)

    def _own_places(self, side: str, swapped: bool) -> list[str]:
        """For each row the id of the depot at its own position; empty if it has none."""
        reader, name = self.reader, address_field(self.reader, side)
        is_home = (
            name
            and not reader.context.exact
            and (side_of(reader.title(name)) or not reader.table.has("depot"))
        )
        use: AddressUse = "needed" if is_home else "as text"
        if is_home and self.given and not reader.context.lookup.has_source:
            use = "as text"
            if not reader.table.has(side + "lat", side + "lat,lon"):
                reader.note(
                    "not looked up without a map (--roads), so the vehicles use their depots.", name
                )
        ids = []
        for record, place in zip(
            self.records, read_places(reader, swapped, True, use, side), strict=True
        ):
            if "address" in place and not side:
                record["address"] = place["address"]
            point = place["x"], place["y"]
            if None not in point and point not in self._at:
                id = f"{record['id']} {'end' if side else 'start'}"
                while id in self._ids:
                    id += "'"
                self._at[point] = id
                self._ids.add(id)
                self.depots.append(Depot(id, *point, address=place.get("address", "")))
            ids.append(self._at.get(point, ""))
        return ids

    def _find(self, row: int, field: str, text: str) -> str:
        found = self._directory.find(text) if text else list(range(len(self.given)))
        if len({self.given[index].id for index in found}) == 1:
            return self.given[found[0]].id
        fault = "could be several depots" if found else "is not one of the depots"
        fault = f"{quoted(text)} {fault}" if text else "the cell is empty"
        self.reader.problem(row, field, f"{fault}. {self._choices}")
        return ""

    def _end(self, row: int, text: str) -> str | None:
        word, record = squashed(text), self.records[row]
        if self._directory.find(text) or word not in (*_HOME, *_ANY_DEPOT, *_NO_DEPOT):
            return self._find(row, "end_depot", text)
        if word in _NO_DEPOT:
            record["open_end"] = True
        return record["depot"] if word in _HOME else None

    def _end_among_homes(self, record: Record, base: str) -> None:
        """The best depot could be another driver's home, so each end is fixed."""
        text = (
            "vehicles start at their own positions, with their first deliveries on board, and end "
            "there."
        )
        end = self.reader.settle(
            "vehicle-end", "Vehicles with their own start end", _ENDS, "start", text
        )
        if end == "last-stop" and record["depot"] != base:
            record["open_end"] = True
        else:
            record["end_depot"] = (end == "depot" and base) or record["depot"]

    def _reloads(self, row: int, texts: list[str] | None, home: str) -> None:
        reader, record = self.reader, self.records[row]
        every = [depot.id for depot in self.given] or [home]
        word = (
            texts[0]
            if texts and len(texts) == 1 and not self._directory.find(str(texts[0]))
            else ""
        )
        if isinstance(word, str) and parses(parse_yes_no, word):
            record["reload_depots"] = [home] * parse_yes_no(word)
        elif word and squashed(str(word)) in (*_HOME, *_ANY_DEPOT):
            record["reload_depots"] = [home] if squashed(word) in _HOME else every
        elif texts:
            record["reload_depots"] = [
                self._find(row, "reload_depots", str(text)) for text in texts
            ]
        elif (record.get("max_trips") or 1) > 1 or record.get("end_empty"):
            if reader.context.exact and reader.table.has("reload_depots"):
                if reader.table.typed:
                    text = (
                        f"is empty, so there is no second trip: {rows_text([reader.numbers[row]])}."
                    )
                    reader.note(text, "reload_depots")
                return
            anywhere = (
                len(every) > 1
                and reader.settle(
                    "reload",
                    "Vehicles reload at",
                    _RELOADS,
                    "own",
                    "for a further trip, each vehicle reloads at its own depot.",
                    "max_trips",
                )
                == "any"
            )
            record["reload_depots"] = every if anywhere else [home]
