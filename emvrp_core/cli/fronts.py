"""Matching a front file to the input that it was solved for."""

import math
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from emvrp_core.cli.console import say
from emvrp_core.cli.files import read_front
from emvrp_core.model.errors import InputError
from emvrp_core.model.evaluator import score_plans
from emvrp_core.model.fields import OBJECTIVES
from emvrp_core.model.front import Front, non_dominated
from emvrp_core.model.fuel import with_objective
from emvrp_core.model.instance import Instance
from emvrp_core.model.rules import known_part

SOLVE_AGAIN = "Give the input and flags that it was solved with, or solve again."


def fitting_front(path: Path, instance: Instance, objective: str | None) -> tuple[Instance, Front]:
    """The instance under `objective`, by default the front's own, and the front scored anew."""
    front = read_front(path)
    wanted = with_objective(instance, objective) if objective else None
    solved = _as_solved(front, instance, wanted or instance, path.name)
    routes = list(dict.fromkeys(r for plan in front.plans for r in plan.routes if r.stops))
    if unknown := known_part(solved, routes)[1]:
        raise InputError(f"{path.name} does not fit '{solved.name}'. {unknown[0]} {SOLVE_AGAIN}")
    instance = wanted or solved
    scored = replace(front, plans=tuple(score_plans(instance, [p.routes for p in front.plans])))
    if instance.objective != solved.objective:
        say(
            f"Note: {path.name} was solved for {solved.objective}. Its plans are ranked anew by "
            f"{objective}; solving with --objective {objective} may find better ones."
        )
        return instance, replace(scored, plans=non_dominated(scored.plans), proven=False)
    if not all(map(_alike, front.points, scored.points)):
        say(
            f"Note: the costs in {path.name} are not those of its routes; they are worked out anew."
        )
    return instance, scored


def _as_solved(front: Front, instance: Instance, likeliest: Instance, source: str) -> Instance:
    """A front that was written by hand may name no instance."""
    if front.instance_fingerprint in ("", likeliest.fingerprint):
        return likeliest
    for objective in OBJECTIVES:
        with suppress(InputError):  # it may lack the figures for that one
            candidate = with_objective(instance, objective)
            if candidate.fingerprint == front.instance_fingerprint:
                return candidate
    same_name = front.instance_name == instance.name
    other = "a different version of" if same_name else f"'{front.instance_name}', not to"
    raise InputError(f"{source} belongs to {other} '{instance.name}'. {SOLVE_AGAIN}")


def _alike(claimed: tuple[float, float], actual: tuple[float, float]) -> bool:
    return all(math.isclose(a, b, abs_tol=1e-6) for a, b in zip(claimed, actual, strict=True))
