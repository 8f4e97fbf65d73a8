"""The files that a command reads beside INPUT, and those that it must not write over."""

import argparse
import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from emvrp_core.analysis.choose import RULES, pick
from emvrp_core.cli.console import say
from emvrp_core.formats.front_json import front_from_json
from emvrp_core.formats.text import decode_text, read_bytes
from emvrp_core.formats.writing import check_writable
from emvrp_core.model.errors import InputError
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.model.rules import known_routes

if TYPE_CHECKING:
    from emvrp_core.formats.routes.reading import RoutesFile


def read_front(path: Path) -> Front:
    return front_from_json(decode_text(read_bytes(path), path.name).text, path.name)


def check_output(args: argparse.Namespace, flag: str = "output", renews: str = "") -> None:
    """The file of `flag` may be that of no other argument, except the one that it `renews`."""
    output: Path = getattr(args, flag)
    check_writable(output)
    for name, given in vars(args).items():
        for path in given if isinstance(given, list) else [given]:
            is_input = isinstance(path, Path) and name not in (flag, renews) and path.is_file()
            if is_input and output.is_file() and output.samefile(path):
                raise InputError(
                    f"{output} is one of the inputs. Choose another name for the output."
                )


def add_pick_argument(parser: argparse.ArgumentParser, default: str | None = None) -> None:
    parser.add_argument(
        "--pick",
        default=default,
        metavar="|".join((*RULES, "NUMBER")),
        help=f"which plan of a front; 1 is the cheapest (default: {default or 'least-late'})",
    )
    parser.add_argument(
        "--late-price",
        type=amount,
        metavar="PRICE",
        help="what a late minute costs, for --pick recommended",
    )


def picked(front: Front, instance: Instance, args: argparse.Namespace) -> int:
    choice = args.pick
    if choice == "recommended":  # it drives the plans, and the day may have changed since
        known = (tuple(known_routes(instance, plan.routes)[0]) for plan in front.plans)
        plans = (replace(p, routes=routes) for p, routes in zip(front.plans, known, strict=True))
        front = replace(front, plans=tuple(plans))
    elif args.late_price is not None:
        say("Note: --late-price has no effect without --pick recommended.")
    if choice in RULES:
        return pick(front, choice, instance, args.late_price)
    if choice.isdecimal() and len(choice) < 10 and 1 <= int(choice) <= len(front.plans):
        return int(choice) - 1
    raise InputError(
        f"--pick {choice}: there is no such plan. Give {', '.join(RULES)}, or a number from 1 to "
        f"{len(front.plans)}."
    )


def load_routes(args: argparse.Namespace, instance: Instance) -> "RoutesFile":
    """The file `args.routes`. Of a front, it is the plan of --pick."""
    return routes_in(args.routes, instance, args if args.pick else None)


def routes_in(
    path: Path, instance: Instance, choice: argparse.Namespace | None = None
) -> "RoutesFile":
    from emvrp_core.formats.routes.reading import read_routes  # `solve` starts faster without

    choose = (lambda front: picked(front, instance, choice)) if choice else None
    routes = read_routes(instance, read_bytes(path), path.name, choose)
    for note in routes.notes:
        say(f"Note: {note}")
    return routes


def amount(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value <= 1e9:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number from 0 to 1e9")
    return value
