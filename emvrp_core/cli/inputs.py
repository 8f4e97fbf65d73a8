"""The INPUT argument and the flags that say how to read it, which several commands share."""

import argparse
from dataclasses import replace
from pathlib import Path

from emvrp_core.cli.changes import add_change_arguments, changed, traffic_file
from emvrp_core.cli.console import say
from emvrp_core.cli.roads import add_road_arguments, address_lookup, on_roads, wants_roads
from emvrp_core.formats.choices_json import choices_from_json
from emvrp_core.formats.guesses import Guess, guesses_of
from emvrp_core.formats.loaded import Loaded
from emvrp_core.formats.read_options import LOADS, ReadOptions
from emvrp_core.formats.reading import read_input
from emvrp_core.formats.sheets.layout.fields import KINDS, Kind
from emvrp_core.formats.text import decode_text, read_bytes
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance

_FILES: dict[Kind, str] = {
    "depots": "the depots, as CSV, a workbook or GeoJSON",
    "vehicles": "the fleet, as CSV or a workbook",
    "distances": "distances, as a matrix labelled by id or a list of from, to and km",
    "durations": "travel times, in the same forms",
}
_SWAPS: dict[str, tuple[Kind, ...]] = {
    "stops": ("stops",),
    "depots": ("depots",),
    "all": ("stops", "depots"),
}
_DECIMAL_MARKS = {"point": ".", "comma": ","}


def add_input_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input",
        type=Path,
        metavar="INPUT",
        help="a workbook, a CSV or GeoJSON of stops, an instance file, a VROOM problem, or a "
        "benchmark file",
    )
    add = parser.add_argument_group("reading the input").add_argument
    for kind, meaning in _FILES.items():
        add(f"--{kind}", type=Path, metavar="FILE", help=meaning)
    add(
        "--like",
        type=Path,
        metavar="EARLIER",
        help="keep the depots, fleet and settings of this earlier input",
    )
    add(
        "--column",
        action="append",
        default=[],
        metavar="NAME=FIELD",
        help='what a column means, such as "Mass=quantity (t)" or "Notes=ignore"; repeatable',
    )
    add(
        "--sheet",
        action="append",
        default=[],
        metavar="NAME=KIND",
        help=f"what a sheet holds: {', '.join(KINDS)}; repeatable",
    )
    add(
        "--assume",
        action="append",
        default=[],
        type=_answer,
        metavar="KEY=VALUE",
        help="settle a guess, as its message says: priority=1-first, day=2026-03-02, gallons=us, "
        "break-window=12:00-14:00, skill:chilled=fridge; repeatable",
    )
    add(
        "--choices",
        type=Path,
        metavar="FILE",
        help="read with the choices that 'convert --save-choices' saved",
    )
    add("--deliveries", action="store_true", help="the loads are delivered, not picked up")
    add("--swap", choices=_SWAPS, help="swap latitude and longitude of these")
    add("--decimal", choices=_DECIMAL_MARKS, help="the decimal mark, where 1,250 could be either")
    add("--encoding", metavar="NAME", help="the code page of text that is not Unicode")
    add(
        "--benchmark-rules",
        action="store_true",
        help="apply a benchmark file's own limits, reloads, release times, allowed clients, costs "
        "and return to the depot; windows stay soft",
    )
    add_change_arguments(parser)
    add_road_arguments(parser)


def load_input(args: argparse.Namespace) -> Instance:
    return load(args).instance


def load(args: argparse.Namespace) -> Loaded:
    """Says the notes, with the doubtful guesses last, where they are seen."""
    options = _options(args)
    earlier = None
    if args.like:
        # Flags that name files, sheets or columns are meant for today's.
        earlier = read_input(args.like, replace(options, files={}, sheets=(), columns=())).instance
    try:
        loaded = read_input(args.input, options, earlier)
    except InputError as error:
        _warn(tuple(guess for guess in guesses_of(error) if guess.taken))
        raise
    warnings = {guess.sentence for guess in loaded.guesses if guess.doubtful}
    for note in loaded.notes:
        if note not in warnings:
            say(f"Note: {note}")
    _warn(loaded.guesses)
    _check_answers(args, loaded.guesses)
    if (
        earlier
        and earlier.distances is not None
        and loaded.instance.distances is None
        and not wants_roads(args)
    ):
        say(
            f"Warning: {args.like.name} had road distances or a matrix, and today has straight "
            f"lines. Give --roads or --distances again."
        )
    return replace(loaded, instance=on_roads(changed(loaded.instance, args), args))


def _options(args: argparse.Namespace) -> ReadOptions:
    """Flags go before saved choices."""
    saved = ReadOptions()
    if path := args.choices:
        saved = choices_from_json(decode_text(read_bytes(path), path.name).text, path.name)
    files: dict[Kind, Path | None] = {kind: getattr(args, kind) for kind in _FILES}
    files["traffic"] = traffic_file(args)
    return ReadOptions(
        files={kind: path for kind, path in files.items() if path},
        sheets=tuple(args.sheet),
        columns=tuple(args.column),
        deliveries=args.deliveries,
        swap=_SWAPS.get(args.swap, saved.swap),
        decimal=_DECIMAL_MARKS.get(args.decimal, saved.decimal),
        encoding=args.encoding or saved.encoding,
        speed=args.speed,
        detour_factor=args.detour_factor,
        on_roads=wants_roads(args),
        answers={**saved.answers, **dict(args.assume)},
        lookup=address_lookup(args),
        benchmark_rules=args.benchmark_rules,
    )


def _warn(guesses: tuple[Guess, ...]) -> None:
    for guess in guesses:
        if guess.doubtful:
            say(f"Warning: {guess.sentence}")


def _check_answers(args: argparse.Namespace, guesses: tuple[Guess, ...]) -> None:
    """A script may give the same flags every day, so an idle one is no error."""
    keys = [guess.key for guess in guesses if not guess.key.startswith("column:")]
    for key, _ in args.assume:
        if (
            key not in (*keys, LOADS)
            and not key.startswith(("column:", "unit:", "sheet:"))
            and not args.like
        ):
            known = f" It has: {', '.join(keys)}." if keys else ""
            say(
                f"Warning: --assume {key} has no effect, as this input raises no such guess.{known}"
            )


def _answer(text: str) -> tuple[str, str]:
    key, equals, value = text.rpartition("=")
    if not (equals and key.strip() and value.strip()):
        raise argparse.ArgumentTypeError(f"'{text}' is not KEY=VALUE, like priority=1-first")
    key = key.strip()
    return key if key.startswith(("column:", "sheet:")) else key.lower(), value.strip()
