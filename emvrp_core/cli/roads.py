"""The flags for roads and addresses, which every command that reads an input shares."""

import argparse
from pathlib import Path

from emvrp_core.cli.console import ProgressLine, say
from emvrp_core.model.address import Lookup
from emvrp_core.model.instance import Instance


def add_road_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("roads and addresses")
    add = group.add_mutually_exclusive_group().add_argument
    add("--roads", type=Path, metavar="FILE.osm.pbf", help="drive on this OpenStreetMap extract")
    add(
        "--osrm",
        nargs="?",
        const="",
        metavar="URL",
        help="drive on the roads of this OSRM server (default: EMVRP_OSRM_URL)",
    )
    group.add_argument(
        "--skip-unmatched",
        action="store_true",
        help="leave out the stops whose address fits no place, or several",
    )


def wants_roads(args: argparse.Namespace) -> bool:
    return args.roads is not None or args.osrm is not None


def address_lookup(args: argparse.Namespace) -> Lookup:
    return Lookup(skip_unmatched=args.skip_unmatched)


def on_roads(instance: Instance, args: argparse.Namespace) -> Instance:
    """Unchanged if no roads are asked for."""
    if not wants_roads(args):
        return instance
    from emvrp_core.travel.roads import with_extract, with_osrm
    from emvrp_core.travel.server import name_server

    if args.osrm:
        name_server(args.osrm)
    with ProgressLine() as progress:
        if args.roads:
            routed = with_extract(instance, args.roads, progress.show)
        else:
            routed = with_osrm(instance, progress.show)
    for note in routed.notes:
        say(f"Note: {note}")
    return routed.instance
