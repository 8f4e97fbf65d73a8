"""The flags that ask for fair loads."""

import argparse
from collections.abc import Iterator
from dataclasses import replace

from emvrp_core.analysis.choose import pick
from emvrp_core.analysis.fairness import DEFAULT_SPREADS, shortfall_text, workload_text
from emvrp_core.analysis.yardstick import evenness_text, yardstick
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.settings import Fairness, Settings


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
    add(
        "--against-free",
        action="store_true",
        help="also solve freely, to say what fair loads or steady routes cost",
    )


def fairness_from(args: argparse.Namespace) -> Fairness | None:
    if args.spread is not None and not args.even:
        raise InputError("--spread needs to know of what. Add --even hours, or --even stops.")
    if not args.even:
        return None if args.fleet == "any" else Fairness(fleet=args.fleet)
    spread = DEFAULT_SPREADS[args.even] if args.spread is None else args.spread
    return Fairness(args.even, spread, args.fleet)


def fairness_lines(
    args: argparse.Namespace, instance: Instance, settings: Settings, front: Front
) -> Iterator[str]:
    """How far the recommended plan meets the wish, and with --against-free, at what price."""
    if settings.fairness is None:
        return
    plan = front.plans[pick(front, "recommended", instance)]
    result = evaluate(instance, plan)
    yield workload_text(instance, result, settings.fairness.measure)
    if shortfall := shortfall_text(instance, result, settings.fairness):
        yield shortfall
    if args.against_free:
        free = dispatch.solve(instance, replace(settings, fairness=None, start=front))
        yield evenness_text(instance, plan, settings.fairness, yardstick(instance, free, {}))
