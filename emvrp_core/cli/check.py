"""`emvrp check`: score a routes file, and list the rules that it breaks."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path

from emvrp_core.cli.console import Exit, show
from emvrp_core.cli.files import add_pick_argument, load_routes
from emvrp_core.cli.inputs import add_input_arguments, load_input
from emvrp_core.formats.export.totals import Totals
from emvrp_core.model.instance import Instance
from emvrp_core.model.route_codec import route_to_json
from emvrp_core.model.schedule import Evaluation
from emvrp_core.model.units import count_text, energy_text


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "routes",
        type=Path,
        metavar="ROUTES",
        help="a routes CSV, a plan workbook, a front file, a VROOM solution or a .sol file",
    )
    add_pick_argument(parser)
    parser.add_argument("--json", action="store_true", help="print JSON, at full precision")


def run(args: argparse.Namespace) -> int:
    instance = load_input(args)
    evaluation = load_routes(args, instance).evaluation
    show(_as_json(instance, evaluation) if args.json else "\n".join(_lines(instance, evaluation)))
    return Exit.VIOLATIONS if evaluation.violations else Exit.DONE


def _as_json(instance: Instance, evaluation: Evaluation) -> str:
    by_vehicle = [
        {
            "vehicle": schedule.vehicle.id,
            **Totals(instance, [schedule]).as_json(),
            "route": route_to_json(schedule.route),
        }
        for schedule in evaluation.schedules
    ]
    document = {
        **Totals(instance, evaluation.schedules).as_json(),
        "objective": instance.objective,
        "currency": instance.currency,
        "violations": evaluation.violations,
        "by_vehicle": by_vehicle,
    }
    return json.dumps(document, indent=1)


def _lines(instance: Instance, evaluation: Evaluation) -> Iterator[str]:
    energy, minutes, km = "", "", ""
    if instance.geographic:
        energy, minutes, km = f" kg-km ({energy_text(instance, evaluation.energy)})", " min", " km"
    late, broken = len(evaluation.late_visits), evaluation.violations
    yield f"Energy    {evaluation.energy:.2f}{energy}"
    yield f"Lateness  {evaluation.lateness:.2f}{minutes} ({count_text(late, 'late stop')})"
    yield f"Distance  {evaluation.distance:.2f}{km}"
    yield f"Vehicles  {len(evaluation.schedules)}"
    totals = Totals(instance, evaluation.schedules)
    for title, text in totals.texts().items() if totals.has_units else ():
        if title not in ("Vehicles", "Distance"):
            yield f"{title.replace('₂', '2'):10}{text}"
    if totals.caveat:
        yield totals.caveat
    yield f"{count_text(len(broken), 'broken rule')}:" if broken else "No rule is broken."
    yield from (f"- {violation}" for violation in broken)
