"""pymoo's NSGA-II, fitted with the operators of H1 or H2.

pymoo runs the generations, the non-dominated sorting, the crowding distances and the survival.
Its own bookkeeping per individual would take most of a run, so individuals are lean, and breeding
and scoring treat a whole generation as one array.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.evaluator import Evaluator
from pymoo.core.individual import Individual
from pymoo.core.infill import InfillCriterion
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.core.sampling import Sampling
from pymoo.core.termination import NoTermination

from emvrp_core.model.instance import Instance
from emvrp_core.solvers.nsga2.chromosome import Genes, Tables, length_of, tables_of
from emvrp_core.solvers.nsga2.crossover import keep_shared, swap_routes
from emvrp_core.solvers.nsga2.fitness import PENALTY, fitness, fitness_data
from emvrp_core.solvers.nsga2.mutation import redraw_ends, swap_between_routes, swap_within_route
from emvrp_core.solvers.nsga2.sampling import fill_vehicles, scatter_customers
from emvrp_core.solvers.nsga2.selection import choose_pairs

Operator = Callable[[Generator, Tables, Genes], None]


class Operators(NamedTuple):
    start: Operator
    crossover: Operator
    mutation_1: Operator
    mutation_2: Operator


OPERATORS = {
    "h1": Operators(fill_vehicles, swap_routes, swap_within_route, swap_between_routes),
    "h2": Operators(scatter_customers, keep_shared, swap_within_route, redraw_ends),
}


def make_algorithm(
    instance: Instance, method: str, values: Mapping[str, float], seed: int, known: list[Genes]
) -> NSGA2:
    """Each call of its `next` makes one generation. `known` plans join the first."""
    tables, operators = tables_of(instance), OPERATORS[method]
    algorithm = NSGA2(
        pop_size=int(values["population"]),
        sampling=_Start(tables, operators.start, known),
        mating=_Breeding(tables, operators, values),
        evaluator=_Scoring(),
        eliminate_duplicates=False,
        output=None,
    )
    algorithm.setup(_Routing(instance), termination=NoTermination(), seed=seed)
    return algorithm


def best_chromosomes(algorithm: Any) -> list[Genes]:
    """One for each point of the first rank, unless it is penalised."""
    by_point = {tuple(member.F.tolist()): member.X for member in algorithm.opt}
    return [genes for point, genes in sorted(by_point.items()) if point[0] < PENALTY]


class _Member(Individual):
    """Plain attributes in place of pymoo's properties. Rules are in the costs, not constraints."""

    X: Any = None
    F: Any = None
    FEAS: Any = True
    evaluated: Any = frozenset()
    get: Any = object.__getattribute__
    set: Any = object.__setattr__

    def __init__(self, genes: Genes) -> None:
        self.X = genes


def _population(rows: Genes) -> Population:
    # Copies, so that one survivor does not keep its whole generation in memory.
    members = (_Member(genes.copy()) for genes in rows)
    return np.fromiter(members, object, len(rows)).view(Population)


class _Routing(Problem):
    def __init__(self, instance: Instance) -> None:
        super().__init__(n_var=length_of(instance), n_obj=2)
        self.data = fitness_data(instance)

    def _evaluate(self, x: Genes, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        out["F"] = fitness(self.data, x)


class _Scoring(Evaluator):
    def eval(self, problem: Problem, pop: Population, *args: Any, **kwargs: Any) -> Population:
        members = pop.tolist()
        costs = problem.evaluate(np.array([member.X for member in members]))
        for member, point in zip(members, costs, strict=True):
            member.F = point
        return pop


class _Start(Sampling):
    def __init__(self, tables: Tables, start: Operator, known: list[Genes]) -> None:
        super().__init__()
        self.tables, self.start, self.known = tables, start, known

    def do(self, problem: Any, n_samples: int, *args: Any, **kwargs: Any) -> Population:
        rows = np.empty((n_samples, problem.n_var), np.int32)
        self.start(kwargs["random_state"], self.tables, rows)
        for row, genes in zip(rows, self.known, strict=False):
            row[:] = genes
        return _population(rows)


class _Breeding(InfillCriterion):
    """Selection, crossover and both mutations, each with its own probability."""

    def __init__(self, tables: Tables, operators: Operators, values: Mapping[str, float]) -> None:
        super().__init__()
        self.tables, self.operators, self.values = tables, operators, values

    def do(self, problem: Any, pop: Any, n_offsprings: int, *args: Any, **kwargs: Any) -> Any:
        rng, members = kwargs["random_state"], pop.tolist()
        rank = np.array([member.rank for member in members], np.int64)
        crowding = np.array([member.crowding for member in members], np.float64)
        size, pairs = int(self.values["tournament_size"]), (n_offsprings + 1) // 2
        parents = choose_pairs(rng, rank, crowding, size, pairs)
        couples = np.array([member.X for member in members])[parents]
        self._apply("crossover", rng, couples)
        children = couples.reshape(-1, problem.n_var)[:n_offsprings]
        self._apply("mutation_1", rng, children)
        self._apply("mutation_2", rng, children)
        return _population(children)

    def _apply(self, step: str, rng: Generator, rows: Genes) -> None:
        chosen = rng.random(len(rows)) < self.values[step]
        changed = rows[chosen]
        getattr(self.operators, step)(rng, self.tables, changed)
        rows[chosen] = changed
