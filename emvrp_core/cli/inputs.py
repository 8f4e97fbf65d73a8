"""The INPUT argument and its flags, which several commands share."""

import argparse
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from emvrp_core.analysis.homeward import with_return_home
from emvrp_core.cli.console import say
from emvrp_core.cli.roads import add_road_arguments, on_roads, wants_roads
from emvrp_core.formats.read_options import ReadOptions
from emvrp_core.formats.reading import read_input
from emvrp_core.formats.sheets.layout.fields import KINDS, Kind
from emvrp_core.model.instance import Instance

_FILES: dict[Kind, str] = {
    "depots": "the depots, as CSV or a workbook",
    "vehicles": "the fleet, as CSV or a workbook",
    "distances": "a distance matrix, labelled by id",
    "durations": "a matrix of travel times, labelled by id",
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
        help="a workbook, a CSV of stops, an instance file, or a Solomon, Cordeau or VRPLIB file",
    )
    add = parser.add_argument_group("reading the input").add_argument
    for kind, meaning in _FILES.items():
        add(f"--{kind}", type=Path, metavar="FILE", help=meaning)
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
    add("--deliveries", action="store_true", help="the loads are delivered, not picked up")
    add("--swap", choices=_SWAPS, help="swap latitude and longitude of these")
    add("--decimal", choices=_DECIMAL_MARKS, help="the decimal mark, where 1,250 could be either")
    add("--encoding", metavar="NAME", help="the code page of text that is not Unicode")
    _add_change_arguments(parser)
    add_road_arguments(parser)


def _add_change_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("changing the input").add_argument
    add(
        "--cut",
        type=_sizes,
        metavar="N,D,K",
        help="the paper's recipe: the first N stops of a Solomon file, D depots and K vehicles",
    )
    add("--return-home", action="store_true", help="every vehicle ends where it starts")
    add("--speed", type=float, metavar="KMH", help="the average speed")
    add("--detour-factor", type=float, metavar="F", help="road distance per km of straight line")


def load_input(args: argparse.Namespace) -> Instance:
    options = ReadOptions(
        files={kind: path for kind in _FILES if (path := getattr(args, kind))},
        sheets=tuple(args.sheet),
        columns=tuple(args.column),
        deliveries=args.deliveries,
        swap=_SWAPS.get(args.swap, ()),
        decimal=_DECIMAL_MARKS.get(args.decimal, ""),
        encoding=args.encoding,
        speed=args.speed,
        detour_factor=args.detour_factor,
        on_roads=wants_roads(args),
    )
    loaded = read_input(args.input, options)
    _tell(loaded.notes)
    instance = loaded.instance
    if args.cut:
        from emvrp_core.generate.paper_recipe import paper_instance

        instance = paper_instance(instance, *args.cut)
        instance = replace(instance, speed=args.speed or instance.speed)
    if args.return_home:
        instance = with_return_home(instance)
    return on_roads(instance, args)


def _tell(notes: Iterable[str]) -> None:
    for note in notes:
        say(f"Note: {note}")


def _sizes(text: str) -> tuple[int, ...]:
    parts = text.split(",")
    if len(parts) != 3 or not all(part.strip().isdecimal() for part in parts):
        raise argparse.ArgumentTypeError(f"'{text}' is not three whole numbers, like 100,6,14")
    return tuple(map(int, parts))
