"""Results in the form of the paper's Tables 3 to 5: a row a case, and each group's average."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from emvrp_core.analysis.experiments.results import MEASURES, CaseResults, mean
from emvrp_core.formats.export.csv_text import csv_bytes
from emvrp_core.model.units import count_text

Cell = str | float | None

ABOUT = ("Instance", "Stops", "Depots", "Vehicles", "Reference")
FIGURES = ("Q", "H", "H wide", "D", "Seconds", "Runs")
DECIMALS = {"Q": 2, "H": 3, "H wide": 3, "D": 3, "Seconds": 2, "Runs": 0}


class SummaryTable(NamedTuple):
    """Each row holds ABOUT, then FIGURES for each contender. None is undefined."""

    contenders: list[str]
    rows: list[list[Cell]]

    @property
    def header(self) -> list[str]:
        return [*ABOUT, *(f"{name}: {figure}" for name in self.contenders for figure in FIGURES)]

    def texts(self) -> list[list[str]]:
        """The rows, rounded for reading."""
        decimals = [DECIMALS[figure] for _ in self.contenders for figure in FIGURES]
        return [
            ["" if cell is None else str(cell) for cell in row[: len(ABOUT)]]
            + [
                "–" if cell is None else f"{cell:.{places}f}"
                for cell, places in zip(row[len(ABOUT) :], decimals, strict=True)
            ]
            for row in self.rows
        ]

    def csv(self) -> bytes:
        return csv_bytes([self.header, *self.rows], european=False)


def summary_table(results: Sequence[CaseResults]) -> SummaryTable:
    """Means over the seeds, then over the cases of a group, of the values that are defined."""
    contenders, rows = list(results[0].runs), []
    for group in dict.fromkeys(result.case.group for result in results):
        members = [result for result in results if result.case.group == group]
        figures = [_figures(result) for result in members]
        rows += [_about(result) + own for result, own in zip(members, figures, strict=True)]
        if len(members) > 1:
            title: list[Cell] = [f"Average, {group}" if group else "Average"]
            averages = [mean(column) for column in zip(*figures, strict=True)]
            rows.append([*title, *[None] * (len(ABOUT) - 1), *averages])
    return SummaryTable(contenders, rows)


def runs_csv(results: Sequence[CaseResults]) -> bytes:
    """A row a run, for statistics of one's own."""
    rows: list[list[Cell]] = [
        ["Instance", "Method", "Seed", *MEASURES, "Seconds", "Unserved", "Objective"]
    ]
    for result in results:
        for name, runs in result.runs.items():
            for run in runs:
                values = [result.measure(measure, run) for measure in MEASURES]
                about: list[Cell] = [result.case.name, name, run.seed]
                rows.append(
                    [
                        *about,
                        *values,
                        run.seconds,
                        len(run.unserved),
                        result.case.instance.objective,
                    ]
                )
    return csv_bytes(rows, european=False)


def remarks(results: Sequence[CaseResults]) -> Iterator[str]:
    """Why cells are empty or rest on fewer runs."""
    for result in results:
        if result.proof_failed:
            yield f"The method exact did not prove {result.case.name}, so its reference is a union."
        for name, runs in result.runs.items():
            where = f"{name} on {result.case.name}"
            if failures := result.failures[name]:
                [(error, _)] = Counter(run.error for run in failures).most_common(1)
                yield f"{where}, {count_text(len(failures), 'run')} without a front: {error}"
            if apart := sum(result.measure("Least energy", run) is None for run in runs):
                yield (
                    f"{where}: {count_text(apart, 'run')} left out other stops than the "
                    "reference, which leaves H and D undefined."
                )


def _about(result: CaseResults) -> list:
    instance = result.case.instance
    sizes = len(instance.customers), len(instance.depots), len(instance.vehicles)
    proof = result.proof
    reference = f"proven, {count_text(len(proof.points), 'point')}" if proof else "union"
    return [result.case.name, *sizes, reference]


def _figures(result: CaseResults) -> list[float | None]:
    figures: list[float | None] = []
    for runs in result.runs.values():
        figures += [mean([result.measure(name, run) for run in runs]) for name in FIGURES[:-2]]
        figures += [mean([run.seconds for run in runs]), len(runs)]
    return figures
