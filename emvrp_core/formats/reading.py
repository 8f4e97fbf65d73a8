"""Reading any supported input, recognised by its content.

Imports wait until a format needs them, so that a command on an instance file starts fast.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from emvrp_core.formats.choices_json import choices_to_json
from emvrp_core.formats.instance_json import instance_from_json
from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.sheets.files.delimited import delimited_grid
from emvrp_core.formats.sheets.files.grid import Grid
from emvrp_core.formats.sheets.files.opening import is_workbook, read_grids
from emvrp_core.formats.sheets.layout.fields import Kind
from emvrp_core.formats.sheets.records.plausibility import position_warnings, with_axes_swapped
from emvrp_core.formats.text import Decoded, decode_text, read_bytes
from emvrp_core.formats.versioned_json import parse_document
from emvrp_core.formats.writing import well_formed
from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.instance import Instance

if TYPE_CHECKING:
    from emvrp_core.formats.sheets.layout.table import Table

_JSON = re.compile(r'\s*(?:```\w*\s*)?(?:\{|\[\s*[\[{"\]]|(?://|/\*).*\n\s*\{)')
_OTHER_THINGS = (
    (
        r"\s*(<[!?a-zA-Z]|%PDF)",
        "is a web page, XML or PDF, whatever its name says. Open it in your spreadsheet program, "
        "and save it as xlsx or CSV.",
    ),
    (
        r"\s*Route ?#\d|(sep=.\n)?vehicle.sequence.kind.id",
        "holds routes, not the stops to plan. Load their data first, then score the routes on the "
        "Compare page or with 'emvrp check'.",
    ),
)
_OURS = re.compile(r'"format"\s*:\s*"emvrp')
_AS_GIVEN = ReadOptions()


class InputFile(NamedTuple):
    """`kind` says what the file holds; otherwise that is guessed."""

    name: str
    data: bytes
    kind: Kind | None = None


@dataclass(frozen=True)
class Opened:
    """Files, recognised. `whole` is an instance file or a benchmark; tables replace its parts."""

    name: str
    whole: Loaded | None
    is_benchmark: bool
    tables: tuple[Table, ...]
    grids: Sequence[tuple[InputFile, list[Grid]]] = ()


def read_input(
    path: Path, options: ReadOptions = _AS_GIVEN, yesterday: Instance | None = None
) -> Loaded:
    paths: list[tuple[Kind | None, Path]] = [(None, path), *options.files.items()]
    files = [InputFile(well_formed(p.name), read_bytes(p), kind) for kind, p in paths]
    return read_new_day(files, yesterday, options) if yesterday else read_files(files, options)


def pasted(text: str, name: str = "Pasted rows", kind: Kind | None = None) -> InputFile:
    """Rows copied from a spreadsheet, which puts tabs between their cells."""
    return InputFile(name, text.encode(errors="replace"), kind)


def read_new_day(
    files: Sequence[InputFile], yesterday: Instance, options: ReadOptions = _AS_GIVEN
) -> Loaded:
    """Whatever the files do not give stays as it was, but for travel between the old places."""
    opened = open_files(files, options)
    return _with_warnings(build(opened, options, yesterday), options)


def read_files(files: Sequence[InputFile], options: ReadOptions = _AS_GIVEN) -> Loaded:
    return _with_warnings(build(open_files(files, options), options), options)


def _with_warnings(loaded: Loaded, options: ReadOptions) -> Loaded:
    warnings = (*position_warnings(loaded.instance), *_without_effect(loaded.instance, options))
    return replace(loaded, notes=loaded.notes + warnings)


def open_files(files: Sequence[InputFile], options: ReadOptions = _AS_GIVEN) -> Opened:
    wholes: list[tuple[str, Loaded, bool]] = []
    grids: list[tuple[InputFile, list[Grid]]] = []
    problems: list[str] = []
    for file in files:
        try:
            content = _content(file, options)
            if isinstance(content, list):
                grids.append((file, content))
            else:
                wholes.append((file.name, *content))
        except InputError as error:
            problems += error.problems
    if len(wholes) > 1:
        problems.append(f"{wholes[0][0]} and {wholes[1][0]} each hold a whole instance. Use one.")
    refuse(problems)
    name, whole, is_benchmark = wholes[0] if wholes else ("", None, False)
    return retabled(Opened(name, whole, is_benchmark, (), grids), options)


def retabled(opened: Opened, options: ReadOptions) -> Opened:
    """The same files under other choices for their sheets and columns, without parsing again."""
    tables = _tables(opened.grids, options)
    if opened.whole:
        return replace(opened, tables=tables)
    stops = [f for f, own in opened.grids for t in tables if t.kind == "stops" and t.grid in own]
    return replace(opened, name=(stops or opened.grids[0])[0].name, tables=tables)


def build(
    opened: Opened, options: ReadOptions = _AS_GIVEN, yesterday: Instance | None = None
) -> Loaded:
    """`yesterday` gives the depots, the fleet and the settings that the files leave out."""
    whole = opened.whole and _adjusted(opened.whole, options)
    if whole and not opened.tables:
        return replace(whole, choices=choices_to_json(options))
    from emvrp_core.formats.sheets.records.assemble import assemble

    if not whole:
        return assemble(opened.tables, opened.name, options, yesterday, new_day=bool(yesterday))
    loaded = assemble(opened.tables, opened.name, options, whole.instance)
    return replace(loaded, notes=whole.notes + loaded.notes)


def _without_effect(instance: Instance, options: ReadOptions) -> Iterator[str]:
    if options.speed and (instance.durations is not None or options.on_roads):
        yield "The speed has no effect, as the travel times come from roads or a matrix."
    straight = instance.geographic and instance.distances is None and not options.on_roads
    if options.detour_factor and not straight:
        yield "The detour factor has no effect: it applies to straight lines on the globe only."


def _content(file: InputFile, options: ReadOptions) -> tuple[Loaded, bool] | list[Grid]:
    """Its tables; or else its whole instance, and whether that is a benchmark."""
    if is_workbook(file.data):
        return read_grids(file.data, file.name)
    if b"OSMHeader" in file.data[:30]:
        raise InputError(
            f"{file.name} is a road map. Load the stops first, then add it under Roads (--roads)."
        )
    text, notes = decode_text(file.data, file.name, options.encoding)
    for start, advice in _OTHER_THINGS:
        if re.match(start, text):
            raise InputError(f"{file.name} {advice}")
    if _JSON.match(text):
        found = _from_json(re.sub(r"\A\s*```\w*|```\s*\Z", "", text), file, options)
        return (
            found if isinstance(found, list) else (replace(found, notes=notes + found.notes), False)
        )
    from emvrp_core.formats.benchmark.reading import read_benchmark, recognises

    if file.kind or not recognises(text):
        return [delimited_grid(Decoded(text, notes), file.name)]
    loaded = read_benchmark(
        text, file.name, deliveries=options.deliveries, rules=options.benchmark_rules
    )
    return replace(loaded, notes=notes + loaded.notes), True


def _from_json(text: str, file: InputFile, options: ReadOptions) -> Loaded | list[Grid]:
    if not _OURS.search(text[:1000]):
        from emvrp_core.formats import geojson
        from emvrp_core.formats.vroom import reading as vroom

        document = parse_document(text, file.name)
        if geojson.recognises(document):
            return geojson.geojson_grids(document, file.name)
        if vroom.recognises(document) and not file.kind:
            return vroom.read_vroom(document, file.name, options)
    if file.kind:
        raise InputError(
            f"{file.name} is not a table of {file.kind}. Give a CSV file or a workbook; or, to "
            "keep the depots and the fleet of an instance file, give that with --like."
        )
    loaded = instance_from_json(text, file.name, lookup=options.lookup)
    if options.deliveries:
        note = f"{file.name} says itself which loads are deliveries, so they stay so."
        return replace(loaded, notes=(note, *loaded.notes))
    return loaded


def _tables(
    files: Sequence[tuple[InputFile, list[Grid]]], options: ReadOptions
) -> tuple[Table, ...]:
    if not files and not (options.columns or options.sheets):
        return ()
    from emvrp_core.formats.sheets.layout.corrections import corrected_tables
    from emvrp_core.formats.sheets.layout.kinds import guess_tables

    grids: list[Grid] = []
    chosen: dict[Grid, Kind] = {}
    for file, own in files:
        if file.kind and own:
            guesses = guess_tables(own, {}) if len(own) > 1 else []
            fitting = [table.grid for table in guesses if table.kind == file.kind]
            own = fitting[:1] or own[:1]
            chosen[own[0]] = file.kind
        grids += own
    given = set(chosen.values())
    # Beside files for the depots or the fleet, a lone table can only be the stops.
    if len(rest := [grid for grid in grids if grid not in chosen]) == 1 and "depots" in given:
        chosen[rest[0]] = "stops"
    return tuple(corrected_tables(grids, chosen, options))


def _adjusted(loaded: Loaded, options: ReadOptions) -> Loaded:
    instance = replace(loaded.instance, **options.travel) if options.travel else loaded.instance
    if "stops" in options.swap:
        stops = with_axes_swapped(instance.customers, instance.customer_index)
        instance = replace(instance, customers=tuple(stops))
    if "depots" in options.swap:
        depots = with_axes_swapped(instance.depots, instance.depot_index)
        instance = replace(instance, depots=tuple(depots))
    return replace(loaded, instance=instance)
