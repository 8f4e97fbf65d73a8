"""`emvrp solve`."""

import argparse
from pathlib import Path

from emvrp_core.analysis.steadiness import LEVELS, moved_stops, steadiness
from emvrp_core.cli.console import Exit, ProgressLine, say, show, stop_on_interrupt
from emvrp_core.cli.fairness import add_fairness_arguments, fairness_from, fairness_lines
from emvrp_core.cli.files import amount, check_output, picked, read_front
from emvrp_core.cli.forewarning import warn_before_solving
from emvrp_core.cli.inputs import add_input_arguments, load_input
from emvrp_core.cli.scheduler import add_scheduler_argument, solve_where_asked
from emvrp_core.cli.summary import summary
from emvrp_core.formats.front_json import front_to_json
from emvrp_core.formats.writing import write_file
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Plan
from emvrp_core.model.rules import known_routes
from emvrp_core.model.units import count_text
from emvrp_core.solvers.settings import METHODS, Settings


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add = parser.add_argument
    add("--method", choices=METHODS, default="auto", help="default: auto")
    add("--time-limit", type=float, metavar="S", help="seconds; default: 10, more past 200 stops")
    add("--iterations", type=int, metavar="N", help="steps or generations; makes a run repeatable")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add("--workers", type=int, metavar="N", help="default: every core")
    add("--start", type=Path, metavar="FRONT", help="search on from this earlier front")
    add(
        "--option",
        type=_option,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a parameter of h1, h2 or milp; may be repeated",
    )
    add("--output", type=Path, metavar="FRONT", help="write the front to this JSON file")
    add(
        "--write-model",
        type=Path,
        metavar="FILE",
        help="write the MILP as .lp or .mps; nothing is solved unless --output is given too",
    )
    add_scheduler_argument(parser)
    add = parser.add_argument_group("what to look for").add_argument
    add("--on-time-first", action="store_true", help="find only the least late plan")
    add(
        "--improve",
        nargs="?",
        const="recommended",
        metavar="CHOICE",
        help="spend the whole run around one plan of --start: recommended (the default), "
        "or as --pick of 'emvrp export'",
    )
    add(
        "--steady",
        choices=LEVELS,
        help="how firmly stops stay with their vehicle in the plan of --improve, or else in the "
        "least late plan of --start",
    )
    add(
        "--late-price",
        type=amount,
        metavar="PRICE",
        help="what a late minute costs, for the recommended plan",
    )
    add("--max-vehicles", type=int, metavar="N", help="use at most so many vehicles")
    add_fairness_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.write_model:
        check_output(args, "write_model")
    if args.output:
        check_output(args, renews="start")
    if args.output and args.write_model and args.output.resolve() == args.write_model.resolve():
        raise InputError("--output and --write-model name the same file. Give each its own.")
    instance = load_input(args)
    settings = _settings(args, instance)
    if args.write_model:
        _write_model(args.write_model, instance, settings)
        if not args.output:
            return Exit.DONE
    warn_before_solving(instance, here=args.scheduler is None)
    front = _solve_and_save(args, instance, settings)
    show("\n".join(summary(instance, front, args.late_price)))
    if usual := settings.steadiness and settings.steadiness.vehicle_of:
        moved = count_text(moved_stops(usual, front.plans[-1].routes), "stop")
        show(f"The least late plan gives {moved} to another vehicle.")
    for line in fairness_lines(args, instance, settings, front):
        show(line)
    fewest = min(len(plan.routes) for plan in front.plans)
    if fewest > (settings.max_vehicles or fewest):
        asked = count_text(settings.max_vehicles or 0, "vehicle")
        say(f"Warning: no plan was found with at most {asked}. The nearest plans use {fewest}.")
    for left_out in front.unserved:
        say(f"Unserved: stop {label(instance.customer(left_out.id))}. {left_out.reason}")
    if not args.output:
        say("Add --output FILE to keep the front.")
    return Exit.UNSERVED if front.unserved else Exit.DONE


def _settings(args: argparse.Namespace, instance: Instance) -> Settings:
    if args.improve and args.on_time_first:
        raise InputError("--improve and --on-time-first look at different plans. Give one of them.")
    start = read_front(args.start) if args.start else None
    plan = _earlier_plan(args, instance, start) if args.improve or args.steady else None
    return Settings(
        method=args.method,
        time_limit=args.time_limit,
        iterations=args.iterations,
        seed=args.seed,
        workers=args.workers,
        start=start,
        options=dict(args.option),
        on_time_first=args.on_time_first,
        max_vehicles=args.max_vehicles,
        fairness=fairness_from(args),
        focus=plan if args.improve else None,
        steadiness=steadiness(instance, plan, args.steady) if plan and args.steady else None,
    )


def _earlier_plan(args: argparse.Namespace, instance: Instance, start: Front | None) -> Plan:
    """Scored for the day as it now stands."""
    flag = "--improve" if args.improve else "--steady"
    if start is None:
        raise InputError(f"{flag} goes on from an earlier plan. Name its front with --start.")
    rule = args.improve or "least-late"
    choice = argparse.Namespace(
        pick=rule, late_price=args.late_price if rule == "recommended" else None
    )
    try:
        routes = known_routes(instance, start.plans[picked(start, instance, choice)].routes)[0]
    except InputError as error:
        raise InputError(str(error).replace("--pick", flag)) from None
    if not any(route.stops for route in routes):
        raise InputError(
            f"{args.start.name} names none of these stops with these vehicles, so {flag} has no "
            "plan to go on from. Choose a front of this day."
        )
    return score_plans(instance, [routes])[0]


def _write_model(path: Path, instance: Instance, settings: Settings) -> None:
    from emvrp_core.solvers.milp.solver import model_text  # PuLP is slow to import

    if settings.fairness or settings.steadiness or settings.max_vehicles:
        raise InputError(
            "The MILP holds no limit on vehicles, fair loads or steadiness. Leave out those "
            "flags, or --write-model."
        )
    write_file(path, model_text(instance, path.suffix))
    say(f"Wrote the model to {path}.")


def _solve_and_save(args: argparse.Namespace, instance: Instance, settings: Settings) -> Front:
    def save(front: Front | None) -> None:
        if front and args.output:
            write_file(args.output, front_to_json(front))

    with stop_on_interrupt() as stop:
        try:
            with ProgressLine() as line:
                front = solve_where_asked(
                    args, instance, settings, lambda p: line.show(p.fraction, p.message), stop
                )
        except InputError as error:
            save(getattr(error, "front", None))  # a cluster that breaks off loses nothing
            raise
        save(front)
    return front


def _option(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise argparse.ArgumentTypeError(f"write {text!r} as NAME=NUMBER") from None
