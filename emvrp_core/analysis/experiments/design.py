"""What an experiment asks for: every contender on every case, with every seed."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from math import prod

from emvrp_core.model.errors import InputError, refuse
from emvrp_core.model.instance import Instance
from emvrp_core.solvers.abilities import unhonoured
from emvrp_core.solvers.options import parameters_of
from emvrp_core.solvers.parameter import check_options
from emvrp_core.solvers.settings import Settings

MAX_RUNS = 100_000
MAX_CONTENDERS = 64
PROVEN_UP_TO_STOPS = 12
# Their fronts do not depend on a seed, so they run once.
SEEDLESS = ("exact", "milp")

# For each method, the values to try of each of its options.
OptionValues = Mapping[str, Mapping[str, Sequence[float]]]


@dataclass(frozen=True)
class Case:
    """Cases of one `group` share a table and its averages."""

    name: str
    instance: Instance
    group: str = ""


@dataclass(frozen=True)
class Contender:
    """A method with one value for each option. `options` holds those that are not the default."""

    name: str
    method: str
    options: Mapping[str, float] = field(default_factory=dict)
    iterations: int | None = None
    time_limit: float | None = None

    def __post_init__(self) -> None:
        self.settings(seed=0)
        check_options(self.method, parameters_of(self.method), self.options)

    def settings(self, seed: int) -> Settings:
        """One core a run, so that results do not depend on the machine that has the run."""
        budget = self.time_limit, self.iterations
        return Settings(self.method, *budget, seed=seed, workers=1, options=self.options)


PROOF = Contender("Proof", "exact", time_limit=120)


@dataclass(frozen=True)
class Task:
    """One run that is to be made."""

    instance: Instance
    settings: Settings

    @cached_property
    def key(self) -> str:
        """Equal for runs that repeat each other. Saved runs are named by it: never change it."""
        asked = self.settings
        numbers = {"time_limit": asked.time_limit, "iterations": asked.iterations, **asked.options}
        given = {name: float(value) for name, value in numbers.items() if value is not None}
        digest = hashlib.sha256(json.dumps(given, sort_keys=True).encode()).hexdigest()[:12]
        return f"{self.instance.fingerprint}-{asked.method}-{digest}-{asked.seed}"


@dataclass(frozen=True)
class Experiment:
    """Seeds run from 1 to `seeds`.

    Where no front is proven, runs are measured against the union of all runs, or, with
    `reference_per_seed`, of the runs with the same seed.
    """

    cases: tuple[Case, ...]
    contenders: tuple[Contender, ...]
    seeds: int
    reference_per_seed: bool = False

    def __post_init__(self) -> None:
        refuse(self._problems())

    def _problems(self) -> Iterator[str]:
        if not self.cases:
            yield "There is no instance to run on. Choose at least one."
        if not self.contenders:
            yield "There is no method to run. Choose at least one."
        if self.seeds < 1:
            yield f"The number of seeds is {self.seeds}. Give 1 or more."
        if (runs := len(self.cases) * len(self.contenders) * self.seeds) > MAX_RUNS:
            yield f"That makes {runs:,} runs, and the limit is {MAX_RUNS:,}. Use fewer seeds."

    def tasks_of(self, case: Case, contender: Contender) -> list[Task]:
        seeds = [0] if contender.method in SEEDLESS else range(1, self.seeds + 1)
        return [Task(case.instance, contender.settings(seed)) for seed in seeds]

    def proofs_of(self, case: Case) -> list[Task]:
        small = len(case.instance.customers) <= PROVEN_UP_TO_STOPS
        provable = small and not unhonoured(PROOF.method, case.instance)
        return self.tasks_of(case, PROOF) if provable else []

    @cached_property
    def tasks(self) -> tuple[Task, ...]:
        """Seed by seed, so that an unfinished batch already fills the whole table."""
        tasks = [task for case in self.cases for task in self.proofs_of(case)]
        for case, contender in product(self.cases, self.contenders):
            tasks += self.tasks_of(case, contender)
        distinct = {task.key: task for task in tasks}.values()
        return tuple(sorted(distinct, key=lambda task: task.settings.seed))


def cases_of(named: Sequence[tuple[str, Instance]]) -> tuple[Case, ...]:
    """Repeated names are numbered."""
    seen: Counter[str] = Counter()
    cases = []
    for name, instance in named:
        seen[name] += 1
        cases.append(Case(name if seen[name] == 1 else f"{name} ({seen[name]})", instance))
    return tuple(cases)


def contenders_of(
    grid: OptionValues, iterations: int | None = None, time_limit: float | None = None
) -> tuple[Contender, ...]:
    """One contender for each combination of a method's values."""
    count = sum(prod(len(set(values)) for values in given.values()) for given in grid.values())
    if count > MAX_CONTENDERS:
        raise InputError(
            f"These values make {count:,} combinations, and the limit is {MAX_CONTENDERS}. "
            "Try fewer values at a time."
        )
    contenders = []
    for method, given in grid.items():
        defaults = {parameter.name: parameter.default for parameter in parameters_of(method)}
        budget = None if "generations" in given or method in SEEDLESS else iterations
        for values in product(*map(dict.fromkeys, given.values())):
            chosen = dict(zip(given, values, strict=True))
            options = {name: value for name, value in chosen.items() if value != defaults.get(name)}
            named = [name for name in given if name in options or len(set(given[name])) > 1]
            words = [method_name(method), *(f"{name}={chosen[name]:.12g}" for name in named)]
            contenders.append(Contender(" ".join(words), method, options, budget, time_limit))
    return tuple(contenders)


def method_name(method: str) -> str:
    return method.upper() if method in ("h1", "h2", "milp") else method.capitalize()


def parse_values(name: str, text: str) -> list[float]:
    """Numbers with commas between them."""
    try:
        values = [float(word) for word in text.split(",")]
    except ValueError:
        raise InputError(
            f"{name}: '{text}' cannot be read. Give one number, or several with commas between "
            "them, such as 0.5, 0.7."
        ) from None
    return [int(value) if value.is_integer() else value for value in values]
