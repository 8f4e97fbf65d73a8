"""The `emvrp` command. Each subcommand is a module with `configure(parser)` and `run(args)`."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from emvrp_core.cli.console import Exit, say
from emvrp_core.model.errors import InputError
from emvrp_core.version import VERSION

COMMANDS = {
    "dashboard": "Open the dashboard (the default).",
    "solve": "Find the trade-off between cost and lateness.",
    "export": "Write one plan of a front.",
    "check": "Score a routes file, and list the rules that it breaks.",
    "replan": "Plan the rest of a day that is under way.",
    "convert": "Read any supported input; write an instance file or a workbook.",
    "generate": "Make up an instance.",
    "experiment": "Run many instances, methods and seeds, and tabulate them.",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "dashboard")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # names outside the console's code page
    try:
        args = _parser(words[0]).parse_args(words)
        return int(args.run(args))
    except InputError as error:
        say(f"emvrp: {error}")
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        say(f"emvrp: {where}{error.strerror or error}. Check the name and its permissions.")
    except MemoryError:
        say("emvrp: there is not enough memory for this. Split the work by region or by day.")
    except KeyboardInterrupt:
        say("emvrp: interrupted.")
        return Exit.INTERRUPTED
    return Exit.BAD_INPUT


def _parser(chosen: str) -> argparse.ArgumentParser:
    """Only the chosen command is imported, which keeps start-up short."""
    parser = _Parser(prog="emvrp", description="Plan routes for less cost and less lateness.")
    parser.add_argument("--version", action="version", version=f"emvrp {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        # Abbreviations would turn every new flag into a possible break.
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == chosen:
            module = import_module(f"emvrp_core.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser
