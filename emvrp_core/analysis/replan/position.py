"""Where one vehicle is at this moment: what it has done, what is on board, and what is next."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import takewhile

from emvrp_core.analysis.loads import needs_loading, with_partner
from emvrp_core.analysis.replan.events import Events
from emvrp_core.analysis.replan.record import visits_by_step, with_breaks_when_free
from emvrp_core.model.errors import InputError
from emvrp_core.model.instance import Instance, label
from emvrp_core.model.plan import Break, Reload, Route, Step, WaitUntil
from emvrp_core.model.schedule import Visit


@dataclass(frozen=True)
class Position:
    """The first `cut` steps of the route have begun. `visits` are those of `visits_by_step`."""

    route: Route
    visits: Sequence[Visit]
    cut: int
    has_left: bool

    @property
    def past(self) -> tuple[Step, ...]:
        return self.route.all_steps[: self.cut]

    @property
    def future(self) -> tuple[Step, ...]:
        return self.route.all_steps[self.cut :]

    @property
    def reached(self) -> tuple[str, ...]:
        return tuple(step for step in self.past if isinstance(step, str))

    @property
    def trip(self) -> int:
        return self.visits[self.cut].trip

    @property
    def loaded_at(self) -> float:
        """When the present trip left its depot, or will."""
        return next(visit.departure for visit in self.visits if visit.trip == self.trip)

    def on_board(self, instance: Instance) -> list[str]:
        """The stops to come that it carries goods for, and the other halves of their pairs."""
        ahead = takewhile(lambda step: not isinstance(step, Reload), self.future)
        return [
            stop
            for stop in (ahead if self.has_left else ())
            if isinstance(stop, str) and is_carried(instance, stop, self.reached)
        ]


def is_carried(instance: Instance, stop: str, reached: Collection[str]) -> bool:
    """For a stop of a trip that has left its depot."""
    halves = with_partner(instance, stop)
    collected = halves[0] != stop and halves[0] in reached
    return collected or any(needs_loading(instance.customer(half)) for half in halves)


def position_at(instance: Instance, route: Route, events: Events) -> Position:
    """By the route's own times, except for the stops that the events mark as done or not."""
    route = with_breaks_when_free(instance, route)
    steps, visits, cut = route.all_steps, visits_by_step(instance, route), 0
    has_left = visits[0].start < events.now
    for at, (step, visit) in enumerate(zip(steps, visits[1:], strict=False), 1):
        begins = visit.start if isinstance(step, Break) else visit.arrival
        if step in events.not_done or not has_left or begins > events.now:
            break
        cut = cut if isinstance(step, WaitUntil) else at
    if not any(step in events.done for step in steps[cut:]):
        return Position(route, visits, cut, has_left)
    done, rest = _done_first(instance, steps[cut:], events.done)
    route = Route.of(route.vehicle, (*steps[:cut], *done, *rest), route.end_depot, route.departure)
    route = with_breaks_when_free(instance, route)
    return Position(route, visits_by_step(instance, route), cut + len(done), True)


def _done_first(
    instance: Instance, future: Sequence[Step], done: Collection[str]
) -> tuple[list[Step], list[Step]]:
    """A driver may have changed the order within a trip, but cannot have skipped a reload."""
    last = max(at for at, step in enumerate(future) if step in done)
    trip = max((at for at in range(last) if isinstance(future[at], Reload)), default=0)
    stops = [step for step in future[: last + 1] if isinstance(step, str)]
    needed = [step for step in future[:trip] if isinstance(step, str)]
    needed += [instance.pickup_for[s] for s in stops if s in done and s in instance.pickup_for]
    if skipped := [stop for stop in needed if stop in stops and stop not in done]:
        first, later = (label(instance.customer(stop)) for stop in (skipped[0], stops[-1]))
        raise InputError(
            f"Stop {later} cannot be done before {first}, since its goods are not on board until "
            "after that. Mark the earlier stop as done or failed too."
        )
    ahead: list[Step] = []
    behind: list[Step] = []
    for at, step in enumerate(future):
        in_turn = at <= last and (isinstance(step, Reload | WaitUntil) or step in done)
        (ahead if in_turn else behind).append(step)
    return ahead, behind
