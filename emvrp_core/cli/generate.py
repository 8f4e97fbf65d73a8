"""`emvrp generate`: make up an instance."""

import argparse
from dataclasses import fields
from pathlib import Path

from emvrp_core.cli.console import Exit, say
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.formats.writing import write_file
from emvrp_core.generate.blueprint import LAYOUTS, RULES, WORK, Blueprint
from emvrp_core.generate.synthetic import generate
from emvrp_core.model.errors import InputError
from emvrp_core.model.fields import OBJECTIVES
from emvrp_core.model.instance import Instance
from emvrp_core.model.units import count_text, weight_text


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--stops", type=int, metavar="N", help=f"default: {Blueprint.stops}")
    add("--depots", type=int, metavar="N", help=f"default: {Blueprint.depots}")
    add("--vehicles", type=int, metavar="N", help="default: enough for a working day")
    add("--layout", choices=LAYOUTS, help=f"default: {Blueprint.layout}")
    add("--window", type=float, metavar="WIDTH", help="default: 60, or 120 minutes with --centre")
    add("--centre", type=float, nargs=2, metavar=("LAT", "LON"), help="default: a plane")
    add("--radius", type=float, help="of the area; default: 50, or 9 km with --centre")
    add("--work", choices=WORK, help=f"default: {Blueprint.work}")
    add("--shifts", action="store_true", default=None, help="early and late shifts, ending at home")
    add("--rules", type=_rules, metavar="A,B", help=f"all, or some of: {', '.join(RULES)}")
    add("--objective", choices=OBJECTIVES, help=f"default: {Blueprint.objective}")
    add("--fill", type=float, metavar="SHARE", help="of the fleet's capacity, such as 0.97")
    add("--curb-share", type=float, metavar="RATIO", help="a vehicle's empty weight over capacity")
    add("--seed", type=int, metavar="N", help=f"default: {Blueprint.seed}")
    add("--name", help="the instance's name")
    add("--output", type=Path, required=True, metavar="INSTANCE", help="the .json file to write")


def _rules(text: str) -> tuple[str, ...]:
    names = text.lower().replace("_", "-").replace(",", " ").split()
    return tuple(RULES if names == ["all"] else names)


def run(args: argparse.Namespace) -> int:
    given = {
        field.name: value
        for field in fields(Blueprint)
        if (value := getattr(args, field.name)) is not None
    }
    if args.output.suffix.lower() not in (".json", ""):
        raise InputError(
            f"{args.output.name}: an instance file ends in .json. "
            "'emvrp convert' turns it into a workbook."
        )
    instance = generate(Blueprint(**given))
    write_file(args.output, instance_to_json(instance))
    say(f"Wrote {args.output}: {_summary(instance)}.")
    return Exit.DONE


def _summary(instance: Instance) -> str:
    stops, fleet = instance.customers, instance.vehicles
    load = max(sum(stop.quantity for stop in stops), sum(stop.delivery for stop in stops))
    capacity = sum(vehicle.capacity * (vehicle.max_trips or 1) for vehicle in fleet)
    return (
        f"{count_text(len(stops), 'stop')}, {count_text(len(instance.depots), 'depot')}, "
        f"{count_text(len(fleet), 'vehicle')}; load {weight_text(instance, load)}, "
        f"capacity {weight_text(instance, capacity)}"
    )
