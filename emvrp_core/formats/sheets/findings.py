"""Problems, notes and guesses, gathered so that the user gets them all at once."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from emvrp_core.formats.guesses import Guess, ReadError, assume_flag
from emvrp_core.formats.sheets.files.grid import Cell, quoted

_NAMED = 8
_SAID_APART = 2  # more rows than this with one fault are told in one sentence
_PARTICULARS = re.compile(r"'[^\n]*?'(?!\w)|\d+")


class CellError(Exception):
    """What is wrong with a value and how to mend it; the caller adds where it is."""


def parses(parse: Callable[[Cell], object], cell: Cell) -> bool:
    try:
        parse(cell)
    except CellError:
        return False
    return True


class _Problem(NamedTuple):
    row: int
    column: str
    text: str
    sentence: str


class Findings:
    def __init__(self, answers: Mapping[str, str] | None = None) -> None:
        self.answers = answers or {}
        self.notes: list[str] = []
        self.guesses: dict[str, Guess] = {}
        self._problems: dict[str, list[_Problem]] = {}

    def problem(self, source: str, text: str, row: int = 0, column: str = "", id: str = "") -> None:
        parts = source, row and f", row {row}", id and f" ({id})", column and f", column {column}"
        where = "".join(part for part in parts if part)
        problem = _Problem(row, column, text, f"{where}: {text}" if where else text)
        self._problems.setdefault(source, []).append(problem)

    def note(self, source: str, text: str) -> None:
        note = f"{source}: {text}" if source else text
        if note not in self.notes:
            self.notes.append(note)

    def settle(
        self,
        key: str,
        question: str,
        choices: Mapping[str, str],
        default: str,
        text: str,
        *,
        doubtful: bool = False,
        example: str = "",
        flag: str = "",
    ) -> str:
        """The user's answer, or else `default`, of which `text` tells them.

        With neither the result is empty, and the caller reports the problem.
        """
        if key in self.guesses:
            return self.guesses[key].taken
        answer = self.answers.get(key, "").strip()
        answer = next((value for value in choices if value.casefold() == answer.casefold()), answer)
        if answer and answer not in choices and not example:
            advice = f"Use one of: {listed(list(choices), 30)}."
            self.problem("", f"{question}: {quoted(answer)} is not a choice. {advice}")
            answer = ""
        others = [value for value in choices if value != default]
        self.guesses[key] = guess = Guess(
            key,
            question,
            f"{question}: {choices.get(answer, answer)}." if answer else text,
            tuple(choices.items()),
            answer or default,
            example,
            doubtful=not answer and (doubtful or not default),
            answered=bool(answer),
            flag=flag or _flag(key, [example] if example else others),
        )
        if default and not answer:
            self.note("", guess.sentence)
        return guess.taken

    def refuse(self) -> None:
        """Raise the problems, if there are any, file by file and row by row."""
        if self._problems:
            sentences = (text for found in self._problems.values() for text in _told_once(found))
            raise self.refusal(*dict.fromkeys(sentences))

    def refusal(self, *problems: str) -> ReadError:
        error = ReadError(*problems)
        error.guesses = tuple(self.guesses.values())
        return error


def listed(names: Sequence[object], most: int = _NAMED) -> str:
    """a, b, c and 4 more."""
    rest = len(names) - most
    return ", ".join(map(str, names[:most])) + (f" and {rest:,} more" if rest > 0 else "")


def rows_text(numbers: Sequence[int], most: int = _NAMED) -> str:
    return ("row " if len(numbers) == 1 else "rows ") + listed(numbers, most)


def _flag(key: str, values: Sequence[str]) -> str:
    rest = f", or ={', ='.join(values[1:_NAMED])}" if len(values) > 1 else ""
    return assume_flag(key, values[0] if values else "") + rest


def _told_once(problems: list[_Problem]) -> Iterable[str]:
    """Rows whose problems differ only in their values share the first one's advice."""
    alike: dict[object, list[_Problem]] = {}
    in_order = sorted(dict.fromkeys(problems), key=lambda problem: problem.row)
    for problem in in_order:
        general = _PARTICULARS.sub("", problem.text)
        gives_advice = ". " in general
        fault = (problem.column, general) if problem.row and gives_advice else problem
        alike.setdefault(fault, []).append(problem)
    told = {problem: problem.sentence for problem in in_order}
    for first, *others in alike.values():
        rows = sorted({problem.row for problem in others} - {first.row})
        if len(rows) >= _SAID_APART:
            told[first] += f" The same goes for {rows_text(rows, 20)}."
            for problem in others:
                del told[problem]
    return told.values()
