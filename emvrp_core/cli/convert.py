"""`emvrp convert`: any supported input to an instance file or a workbook."""

import argparse
from pathlib import Path

from emvrp_core.cli.console import Exit
from emvrp_core.cli.files import check_output
from emvrp_core.cli.inputs import add_input_arguments, load
from emvrp_core.formats.instance_json import instance_to_json
from emvrp_core.formats.writing import write_file
from emvrp_core.model.errors import InputError
from emvrp_core.model.units import count_text


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "--output",
        type=Path,
        required=True,
        metavar="INSTANCE",
        help="an instance file (.json) or a workbook (.xlsx)",
    )
    parser.add_argument(
        "--save-choices",
        type=Path,
        metavar="FILE",
        help="save how the columns and guesses were settled, for --choices on another day",
    )


def run(args: argparse.Namespace) -> int:
    ending = args.output.suffix.lower()
    if ending not in (".json", ".xlsx", ""):
        raise InputError(f"{args.output} cannot be written. End its name with .json or .xlsx.")
    check_output(args, renews="input" if ending == ".json" else "")
    if args.save_choices:
        check_output(args, "save_choices", renews="choices")
        if args.save_choices.resolve() == args.output.resolve():
            raise InputError(f"{args.output} is named twice. Give the choices their own file.")
    loaded = load(args)
    instance = loaded.instance
    if ending == ".xlsx":
        from emvrp_core.formats.sheets.writing.instance_workbook import instance_to_workbook

        write_file(args.output, instance_to_workbook(instance))
    else:
        write_file(args.output, instance_to_json(instance))
    if args.save_choices:
        write_file(args.save_choices, loaded.choices)
    if args.output.is_file() and ending:  # a pipe gets the instance alone
        lists = {"stop": instance.customers, "depot": instance.depots, "vehicle": instance.vehicles}
        print(f"{args.output}: {', '.join(count_text(len(v), noun) for noun, v in lists.items())}")
    return Exit.DONE
