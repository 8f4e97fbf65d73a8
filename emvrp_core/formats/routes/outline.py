"""A route as a file gives it, which may lack its end, its breaks' times or a reload's depot."""

from dataclasses import dataclass, field

from emvrp_core.model.plan import Reload, WaitUntil


@dataclass(frozen=True)
class ListedBreak:
    length: float | None = None
    start: float | None = None


ListedStep = str | Reload | ListedBreak | WaitUntil
SOME_RELOAD = Reload("")


@dataclass
class Outline:
    """`exact` says that its times are not rounded."""

    vehicle: str
    steps: list[ListedStep] = field(default_factory=list)
    end_depot: str | None = None
    departure: float | None = None
    exact: bool = False

    @property
    def stops(self) -> list[str]:
        return [step for step in self.steps if isinstance(step, str)]
