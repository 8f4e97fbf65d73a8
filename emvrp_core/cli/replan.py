"""`emvrp replan`: plan the rest of a day that is under way."""

import argparse
import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from emvrp_core.analysis.choose import pick
from emvrp_core.analysis.fairness import shortfall_text, workload_text
from emvrp_core.analysis.moves import vehicle_of
from emvrp_core.analysis.replan.belonging import parse_time, some_ids, unknown_stops
from emvrp_core.analysis.replan.best_places import best_places
from emvrp_core.analysis.replan.events import Events
from emvrp_core.analysis.replan.record import Dispatched
from emvrp_core.analysis.replan.replanning import NOW, OUT, replan
from emvrp_core.analysis.replan.route_changes import route_changes
from emvrp_core.analysis.replan.situation import Situation, situation_at
from emvrp_core.analysis.steadiness import DEFAULT_LEVEL, LEVELS, moved_stops
from emvrp_core.analysis.yardstick import evenness_text, steadiness_text, yardstick
from emvrp_core.cli.console import Exit, ProgressLine, say, show, stop_on_interrupt
from emvrp_core.cli.fairness import add_fairness_arguments, fairness_from
from emvrp_core.cli.files import add_pick_argument, check_output, load_routes, read_front
from emvrp_core.cli.inputs import add_input_arguments, load_input
from emvrp_core.cli.summary import table_lines
from emvrp_core.formats.front_json import front_to_json
from emvrp_core.formats.versioned_json import document_text
from emvrp_core.formats.writing import write_file
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import evaluate
from emvrp_core.model.figure_text import cost_name, cost_text
from emvrp_core.model.front import Front
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.units import count_text, duration_text, time_text
from emvrp_core.solvers import dispatch
from emvrp_core.solvers.settings import Settings

_EVENTS = {
    "done": ("STOP", "is done, although the plan reaches it later"),
    "not-done": ("STOP", "is not done, nor those after it, although the plan says so"),
    "failed": ("STOP", "was visited in vain, and is given up for today"),
    "retry": ("STOP", "was visited in vain, and is to be tried again"),
    "cancel": ("STOP", "is cancelled; so is an order that INPUT no longer has"),
    "out": ("VEHICLE", "does nothing more today; goods on board stay there"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add = parser.add_argument
    add("routes", type=Path, metavar="ROUTES", help="the plan being driven, as `check` reads it")
    add_pick_argument(parser)
    add("--now", required=True, metavar="TIME", help="such as 11:00; a number on a planar day")
    add("--output", type=Path, metavar="FRONT", help="write the front to this JSON file")
    add("--time-limit", type=float, metavar="S", help="seconds; default: 1, more past 400 stops")
    add("--iterations", type=int, metavar="N", help="steps; makes a run repeatable")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add("--workers", type=int, metavar="N", help="default: every core")
    add(
        "--steady",
        choices=list(LEVELS),
        default=DEFAULT_LEVEL,
        help="how rarely stops change vehicle; default: steady",
    )
    add("--places", metavar="STOP", help="list the best three places for this new order, and stop")
    add = parser.add_argument_group("what has happened (each may be repeated)").add_argument
    add(
        "--behind",
        type=_delay,
        action="append",
        default=[],
        metavar="VEHICLE=MINUTES",
        help="is so many minutes behind the plan",
    )
    for flag, (what, meaning) in _EVENTS.items():
        add(f"--{flag}", action="append", default=[], metavar=what, help=meaning)
    add("--resend", action="store_true", help="depots replace the goods on vehicles that are out")
    add_fairness_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.output and args.places:
        raise InputError("--places only lists places, and writes no front. Leave out --output.")
    if args.output:
        check_output(args, renews="routes" if args.routes.suffix.lower() == ".json" else "")
    settings = Settings(
        "search",
        args.time_limit,
        args.iterations,
        args.seed,
        args.workers,
        fairness=fairness_from(args),
    )
    instance = load_input(args)
    situation = _situation(args, instance)
    if args.places:
        return _list_places(situation, args.places)
    front = replan(situation, _solve, settings, args.steady)
    if args.output:
        write_file(args.output, _with_changes(situation, front))
    number = pick(front, "recommended", instance, args.late_price)
    plan, usual = front.plans[number], vehicle_of(situation.routes)
    result = evaluate(instance, plan, unserved=[stop.id for stop in front.unserved])
    lines = [*_summary(situation, front, number), workload_text(instance, result, args.even)]
    if settings.fairness:
        lines.append(shortfall_text(instance, result, settings.fairness))
    if args.against_free:
        free = replan(situation, _solve, replace(settings, start=front), "free")
        moved = moved_stops(usual, plan.routes)
        lines.append(steadiness_text(instance, plan, moved, yardstick(instance, free, usual)))
    if args.against_free and settings.fairness:
        free = replan(situation, _solve, replace(settings, start=front, fairness=None), args.steady)
        lines.append(
            evenness_text(instance, plan, settings.fairness, yardstick(instance, free, {}))
        )
    show("\n".join(filter(None, lines)))
    return _report_faults(situation, front, result.violations, kept=bool(args.output))


def _solve(instance: Instance, settings: Settings) -> Front:
    with stop_on_interrupt() as stop, ProgressLine() as line:
        return dispatch.solve(instance, settings, lambda p: line.show(p.fraction, p.message), stop)


def _delay(text: str) -> tuple[str, float]:
    vehicle, _, minutes = text.rpartition("=")
    try:
        if vehicle:
            return vehicle, float(minutes)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"write {text!r} as VEHICLE=MINUTES")


def _situation(args: argparse.Namespace, instance: Instance) -> Situation:
    now = parse_time(instance, args.now)
    file, earlier = load_routes(args, instance), _earlier_replan(args.routes)
    out = [id for id in earlier.get(OUT, ()) if id in instance.vehicle_index]
    events = Events(
        now,
        dict(args.behind),
        tuple(dict.fromkeys([*out, *args.out])),
        done=tuple(args.done),
        not_done=tuple(args.not_done),
        failed=tuple(args.failed),
        retry=tuple(args.retry),
        cancelled=tuple(args.cancel),
        resend=args.resend,
        left_out=file.left_out,
    )
    situation = situation_at(instance, Dispatched(file.routes, file.arrivals), events)
    if situation.events.now < earlier.get(NOW, 0.0):
        raise InputError(
            f"{args.routes.name} was replanned at {time_text(instance, earlier[NOW])}, and the "
            "past does not change. Give a later time, or the routes from before that replan."
        )
    if gone := unknown_stops(instance, file.routes):
        say(f"Note: taken as cancelled, since the day no longer has them: {some_ids(gone)}.")
    if out:
        say(f"Note: still out since the last replan: {some_ids(out)}.")
    return situation


def _earlier_replan(path: Path) -> dict[str, Any]:
    """A front remembers its replan. Other routes files do not."""
    try:
        settings = read_front(path).settings if path.suffix.lower() == ".json" else {}
        return {NOW: float(settings[NOW]), OUT: [str(id) for id in settings[OUT]]}
    except (ValueError, TypeError, KeyError):
        return {}


def _list_places(situation: Situation, stop: str) -> int:
    if not (places := best_places(situation, stop)):
        say(f"Stop {stop} fits nowhere as the routes stand. A replan may make room for it.")
        return Exit.UNSERVED
    for number, place in enumerate(places, 1):
        show(f"{number}. {place.where}: {place.price_text(situation.instance)}")
    return Exit.DONE


def _with_changes(situation: Situation, front: Front) -> str:
    document = json.loads(front_to_json(front))
    for entry, plan in zip(document["plans"], front.plans, strict=True):
        entry["changes"] = route_changes(situation.instance, situation.dispatched, plan.routes)
    return document_text(document)


def _summary(situation: Situation, front: Front, recommended: int) -> Iterator[str]:
    instance, usual = situation.instance, vehicle_of(situation.routes)
    now = time_text(instance, situation.events.now)
    yield f"{instance.name}, replanned from {now}: {count_text(len(front.plans), 'plan')}."
    rows, changes = {}, {}
    named = {"cheapest": 0, "recommended": recommended, "least-late": len(front.plans) - 1}
    for name, number in named.items():
        plan = front.plans[number]
        changes[name] = route_changes(instance, situation.dispatched, plan.routes)
        rows[name] = {
            "plan": str(number + 1),
            cost_name(instance): cost_text(instance, plan.cost),
            "lateness": duration_text(instance, plan.lateness),
            "stops moved": str(moved_stops(usual, plan.routes)),
            "sheets changed": str(len(changes[name])),
        }
    yield from table_lines(rows)
    yield f"Plan {recommended + 1} changes" + (":" if changes["recommended"] else " nothing.")
    for id, sentences in changes["recommended"].items():
        yield f"- {label(instance.vehicle(id))}: {' '.join(sentences)}"


def _report_faults(
    situation: Situation, front: Front, broken: tuple[str, ...], *, kept: bool
) -> int:
    missed = [stop for stop in front.unserved if stop.id not in situation.events.cancelled]
    for stop in missed:
        say(f"Unserved: stop {label(situation.instance.customer(stop.id))}. {stop.reason}")
    for violation in broken:
        say(f"Can no longer be mended: {violation}")
    if not kept:
        say("Add --output FILE to keep the front.")
    return Exit.VIOLATIONS if broken else Exit.UNSERVED if missed else Exit.DONE
