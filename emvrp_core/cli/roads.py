"""The flags for roads and addresses, which several commands share."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from emvrp_core.cli.console import ProgressLine, say
from emvrp_core.model.address import Lookup
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance, Roads
from emvrp_core.travel import server
from emvrp_core.travel.addresses.geocoding import geocoder
from emvrp_core.travel.extract import shelf
from emvrp_core.travel.roads import OSRM_ROADS, with_roads
from emvrp_core.travel.source import Progress


def add_road_arguments(parser: argparse.ArgumentParser) -> None:
    """For a command that reads an input."""
    group = parser.add_argument_group("roads and addresses")
    add = group.add_mutually_exclusive_group().add_argument
    add(
        "--roads",
        type=Path,
        metavar="FILE.osm.pbf",
        help="drive on this OpenStreetMap extract, and look up addresses in it",
    )
    add(
        "--osrm",
        nargs="?",
        const="",
        metavar="URL",
        help="drive on the roads of this OSRM server (default: EMVRP_OSRM_URL)",
    )
    _add_further_servers(group)
    group.add_argument(
        "--skip-unmatched",
        action="store_true",
        help="leave out the stops whose address fits no place, or several",
    )


def add_server_arguments(parser: argparse.ArgumentParser) -> None:
    """For the dashboard."""
    group = parser.add_argument_group("roads and addresses")
    group.add_argument("--osrm", metavar="URL", help="an OSRM server for road distances")
    _add_further_servers(group)


def name_servers(args: argparse.Namespace) -> None:
    """In this process, and in those that it starts."""
    if args.osrm:
        server.name_server(args.osrm)
    if args.osrm_profile:
        server.name_profile_servers(args.osrm_profile)
    for kind in (server.NOMINATIM, server.PHOTON):
        if (url := getattr(args, kind.lower())) is not None:
            server.name_server(url, kind)


def wants_roads(args: argparse.Namespace) -> bool:
    return args.roads is not None or args.osrm is not None or bool(args.osrm_profile)


def address_lookup(args: argparse.Namespace) -> Lookup:
    name_servers(args)
    extract = cache(lambda: _roads(args)) if args.roads else None
    return Lookup(geocoder(extract, _progress), skip_unmatched=args.skip_unmatched)


def on_roads(instance: Instance, args: argparse.Namespace) -> Instance:
    """Without flags for roads, only a new fleet for an instance on roads is measured."""
    name_servers(args)
    if wants_roads(args):
        return _measured(instance, _roads(args))
    if instance.roads and args.vehicles:
        try:
            return _measured(instance, instance.roads)
        except InputError as error:
            say(f"Warning: the stored distances may not suit the new vehicles' sizes. {error}")
    return instance


def _measured(instance: Instance, roads: Roads) -> Instance:
    with _progress() as progress:
        routed = with_roads(instance, roads, progress, _note)
    for note in routed.notes:
        _note(note)
    return routed.instance


def _add_further_servers(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "--osrm-profile",
        action="append",
        default=[],
        metavar="NAME=URL",
        help="the OSRM server for lorry, bicycle, a weight such as 7.5t, or the vehicles that name "
        "this profile; repeatable",
    )
    add = group.add_mutually_exclusive_group().add_argument
    for kind in (server.NOMINATIM, server.PHOTON):
        add(f"--{kind.lower()}", metavar="URL", help=f"look up addresses on this {kind} server")


def _roads(args: argparse.Namespace) -> Roads:
    return shelf.remember(args.roads) if args.roads else OSRM_ROADS


@contextmanager
def _progress() -> Iterator[Progress]:
    with ProgressLine() as line:
        yield line.show


def _note(text: str) -> None:
    say(f"Note: {text}")
