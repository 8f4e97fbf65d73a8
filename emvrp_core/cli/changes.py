"""The flags that change an input once it is read."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from emvrp_core.analysis.homeward import with_return_home
from emvrp_core.cli.console import say
from emvrp_core.model.errors import InputError
from emvrp_core.model.fields import OBJECTIVES
from emvrp_core.model.fuel import with_objective
from emvrp_core.model.instance import Instance, Vehicle
from emvrp_core.model.parts import EU_BREAK, TrafficPeriod


def add_change_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("changing the input").add_argument
    add(
        "--objective",
        choices=OBJECTIVES,
        help="what is traded against lateness (default: the input's, or energy)",
    )
    add(
        "--max-late",
        type=float,
        metavar="MIN",
        help="a hard limit on lateness, for stops without their own",
    )
    add(
        "--max-trips",
        type=int,
        metavar="N",
        help="every vehicle may reload, and make up to N trips",
    )
    add(
        "--eu-breaks",
        action="store_true",
        help="45 minutes after 4.5 hours of driving; not a tachograph check",
    )
    add("--just-in-time", action="store_true", help="vehicles leave as late as they can")
    add(
        "--traffic",
        action="append",
        default=[],
        metavar="FROM-TO=FACTOR",
        help="when driving takes so many times as long, such as 07:00-09:30=1.4; repeatable. Or a "
        "file with the columns from, to and slowdown",
    )
    add(
        "--cut",
        type=_sizes,
        metavar="N,D,K",
        help="the paper's recipe: the first N stops of a Solomon file, D depots and K vehicles",
    )
    add("--return-home", action="store_true", help="every vehicle ends where it starts")
    add("--speed", type=float, metavar="KMH", help="the average speed")
    add("--detour-factor", type=float, metavar="F", help="road distance per km of straight line")


def traffic_file(args: argparse.Namespace) -> Path | None:
    return next((Path(text) for text in args.traffic if _names_a_file(text)), None)


def changed(instance: Instance, args: argparse.Namespace) -> Instance:
    if args.cut:
        from emvrp_core.generate.paper_recipe import paper_instance

        instance = paper_instance(instance, *args.cut)
        instance = replace(instance, speed=args.speed or instance.speed)
    if args.return_home:
        instance = with_return_home(instance)
    fields: dict[str, Any] = {}
    if args.max_late is not None:
        fields["max_late"] = args.max_late
    if args.just_in_time:
        fields["just_in_time"] = True
    if periods := [text for text in args.traffic if not _names_a_file(text)]:
        from_file = instance.traffic if traffic_file(args) else ()
        fields["traffic"] = (*from_file, *_traffic(", ".join(periods), instance))
    if args.max_trips is not None and args.max_trips < 1:
        raise InputError(f"--max-trips {args.max_trips}: give 1 or more.")
    if args.max_trips or args.eu_breaks:
        fields["vehicles"] = [_vehicle(vehicle, args) for vehicle in instance.vehicles]
    instance = replace(instance, **fields) if fields else instance
    return _with_objective(instance, args.objective) if args.objective else instance


def _with_objective(instance: Instance, objective: str) -> Instance:
    result = with_objective(instance, objective)
    pairs = zip(instance.vehicles, result.vehicles, strict=True)
    if estimated := sum(old.preset != new.preset for old, new in pairs):
        say(f"Note: fuel use is an estimate, by weight, for {estimated:,} of the vehicles.")
    return result


def _vehicle(vehicle: Vehicle, args: argparse.Namespace) -> Vehicle:
    if args.max_trips:
        depots = vehicle.reload_depots or (vehicle.depot,) * (args.max_trips > 1)
        vehicle = replace(vehicle, max_trips=args.max_trips, reload_depots=depots)
    if args.eu_breaks and EU_BREAK not in vehicle.breaks:
        vehicle = replace(vehicle, breaks=(*vehicle.breaks, EU_BREAK))
    return vehicle


def _traffic(text: str, instance: Instance) -> tuple[TrafficPeriod, ...]:
    from emvrp_core.formats.sheets.findings import CellError
    from emvrp_core.formats.sheets.records.traffic import parse_traffic

    try:
        return parse_traffic(text, instance.geographic or ":" in text)
    except CellError as error:
        raise InputError(f"--traffic: {error}") from None


def _names_a_file(text: str) -> bool:
    return "=" not in text and (not text[:1].isdigit() or Path(text).suffix[1:].isalpha())


def _sizes(text: str) -> tuple[int, ...]:
    parts = text.split(",")
    if len(parts) != 3 or not all(part.strip().isdecimal() for part in parts):
        raise argparse.ArgumentTypeError(f"'{text}' is not three whole numbers, like 100,6,14")
    return tuple(map(int, parts))
