"""The flags that ask for fair loads."""

import argparse

from emvrp_core.analysis.fairness import DEFAULT_SPREADS
from emvrp_core.model.errors import InputError
from emvrp_core.solvers.settings import Fairness


def add_fairness_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("fair loads").add_argument
    add("--even", choices=list(DEFAULT_SPREADS), help="even out working hours, or numbers of stops")
    add(
        "--spread",
        type=float,
        metavar="N",
        help="how far the longest and shortest day may differ; default: 60 minutes, or 2 stops",
    )
    add("--fleet", choices=("any", "all", "fewest"), default="any", help="which vehicles to use")


def fairness_from(args: argparse.Namespace) -> Fairness | None:
    if args.spread is not None and not args.even:
        raise InputError("--spread needs to know of what. Add --even hours, or --even stops.")
    if not args.even:
        return None if args.fleet == "any" else Fairness(fleet=args.fleet)
    spread = DEFAULT_SPREADS[args.even] if args.spread is None else args.spread
    return Fairness(args.even, spread, args.fleet)
