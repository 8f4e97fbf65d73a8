"""`emvrp export`: write one plan of a front."""

import argparse
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from emvrp_core.analysis.choose import recommendation_text
from emvrp_core.analysis.replan.record import Dispatched
from emvrp_core.analysis.replan.replanning import NOW
from emvrp_core.analysis.replan.route_changes import route_changes
from emvrp_core.cli.console import Exit, say
from emvrp_core.cli.files import add_pick_argument, amount, check_output, picked, routes_in
from emvrp_core.cli.fronts import SOLVE_AGAIN, fitting_front
from emvrp_core.cli.inputs import add_input_arguments, load
from emvrp_core.figures.colours import palette
from emvrp_core.formats.export.details import detail_names
from emvrp_core.formats.export.registry import EXPORTS, Export
from emvrp_core.formats.export.report import WORKING_DAYS, Edition, PlanReport
from emvrp_core.formats.export.wording import plan_summary
from emvrp_core.formats.writing import write_file
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import label
from emvrp_core.model.units import count_text
from emvrp_core.travel.shapes import leg_shapes, shapes_note

_SUFFIXES = ", ".join(dict.fromkeys(export.suffix for export in EXPORTS.values()))
_FORMATS_OF = {
    "only": ("html",),
    "details": ("html", "gpx"),
    "against": ("html", "manager"),
    "days_per_year": ("manager",),
    "with_front": ("front-csv", "front-csv-eu"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add = parser.add_argument
    add("front", type=Path, metavar="FRONT", help="a front file from 'emvrp solve'")
    add_pick_argument(parser, "balanced")
    add("--output", type=Path, required=True, metavar="FILE", help=f"ends in one of {_SUFFIXES}")
    add(
        "--format",
        choices=EXPORTS,
        help="in place of the ending's format: -eu is for European Excel, front- lists all plans",
    )
    add = parser.add_argument_group("for some formats").add_argument
    add("--only", action="append", metavar="VEHICLE", help="this driver's sheet only; repeatable")
    add(
        "--details",
        action="append",
        metavar="NAME",
        help="a column that drivers see, or 'none'; repeatable (default: all)",
    )
    add(
        "--against",
        type=Path,
        metavar="ROUTES",
        help="today's routes: the manager's page gives the saving, and driver sheets are those "
        "that change",
    )
    add("--days-per-year", type=amount, metavar="N", help=f"default: {WORKING_DAYS}")
    add(
        "--with-front",
        type=Path,
        action="append",
        metavar="FRONT",
        help="another method's front, for the list of all plans; repeatable",
    )


def run(args: argparse.Namespace) -> int:
    export = _export_for(args)
    check_output(args)
    loaded = load(argparse.Namespace(**vars(args) | {"objective": None}))
    instance, front = fitting_front(args.front, loaded.instance, args.objective)
    index = picked(front, instance, args)
    report = PlanReport(
        instance,
        front.plans[index],
        front,
        front.unserved,
        leg_shapes(instance, front.plans[index]) if export.draws_routes else None,
        edition=Edition(printed=datetime.now() if export.suffix in (".html", ".xlsx") else None),
        colours=palette(instance),
        other_fronts=[
            fitting_front(path, loaded.instance, instance.objective)[1]
            for path in args.with_front or ()
        ],
        stop_sheet=loaded.stop_sheet,
        days_per_year=WORKING_DAYS if args.days_per_year is None else args.days_per_year,
        choice=recommendation_text(instance, args.late_price) * (args.pick == "recommended"),
    )
    _refuse_broken(report, f"Plan {index + 1} of {args.front.name}")
    report = _against_today(_for_drivers(report, args), args)
    write_file(args.output, export.content(report))
    if export.draws_routes and (note := shapes_note(instance)):
        say(f"Note: {note}")
    for stop, reason in report.left_out:
        say(f"Not served: {label(stop)}: {reason}")
    plan = f"plan {index + 1} of {len(front.plans):,} ({plan_summary(report)})"
    if export.key.startswith("front"):
        plan = count_text(sum(len(each.plans) for each in (front, *report.other_fronts)), "plan")
    say(f"Wrote {args.output}: {plan}.")
    return Exit.DONE


def _export_for(args: argparse.Namespace) -> Export:
    suffix = args.output.suffix.lower()
    if (args.format, suffix) == ("orders", ".csv"):
        export = EXPORTS["orders-csv"]
    elif args.format:
        export = EXPORTS[args.format]
    elif fitting := [export for export in EXPORTS.values() if export.suffix == suffix]:
        export = fitting[0]
    else:
        raise InputError(
            f"{args.output.name}: the ending does not name a format. Use one of {_SUFFIXES}, or "
            "add --format."
        )
    for name, keys in _FORMATS_OF.items():
        if getattr(args, name) is not None and export.key not in keys:
            raise InputError(
                f"--{name.replace('_', '-')} is not for the format {export.key}. Leave it out, or "
                f"use --format {' or '.join(keys)}."
            )
    return export


def _for_drivers(report: PlanReport, args: argparse.Namespace) -> PlanReport:
    fleet, details = list(report.instance.vehicle_index), [*detail_names(report.instance), "none"]
    return replace(
        report,
        only_vehicles=args.only and [_one_of(fleet, text, "--only") for text in args.only],
        shown_details=args.details and [_one_of(details, t, "--details") for t in args.details],
    )


def _one_of(names: list[str], text: str, flag: str) -> str:
    alike = [name for name in names if name.casefold() == text.strip().casefold()]
    if text not in names and not alike:
        raise InputError(
            f"{flag} {text}: there is none such. Give one of: {', '.join(names[:30])}."
        )
    return text if text in names else alike[0]


def _against_today(report: PlanReport, args: argparse.Namespace) -> PlanReport:
    if args.against is None:
        return report
    today = routes_in(args.against, report.instance)
    if args.format == "manager":
        return replace(report, baseline=today.evaluation)
    before = Dispatched(today.routes, today.arrivals)
    changes = route_changes(report.instance, before, [s.route for s in report.evaluation.schedules])
    say(f"Note: {count_text(len(changes), 'sheet')} must be printed again.")
    return replace(report, changes=changes, only_vehicles=report.only_vehicles or set(changes))


def _refuse_broken(report: PlanReport, plan: str) -> None:
    declared = {stop.id for stop in report.unserved}
    missing = [f"Stop {label(s)} is missing." for s, _ in report.left_out if s.id not in declared]
    broken = [*report.evaluation.violations, *missing]
    if report.front and NOW in report.front.settings and report.front.instance_fingerprint:
        for violation in broken:  # the day is under way, and its drivers still need their sheets
            say(f"Warning: {violation}")
    elif broken:
        raise InputError(f"{plan} does not fit '{report.instance.name}'. {broken[0]} {SOLVE_AGAIN}")
