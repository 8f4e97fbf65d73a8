"""The queue of a dashboard whose runs go to a cluster."""

from functools import partial

from emvrp_core.solvers.settings import Settings
from emvrp_core.workspace.runs.cluster.solving import solve_on
from emvrp_core.workspace.runs.cluster.workers import DaskWorkers
from emvrp_core.workspace.runs.jobs import Job, JobQueue


class ClusterQueue(JobQueue):
    """As many runs go at once as there are workers, in the same fair order as on one machine."""

    def __init__(self, workers: DaskWorkers) -> None:
        super().__init__(solve=partial(solve_on, workers))
        self._workers, self.scheduler = workers, workers.address

    @property
    def _slots(self) -> int:
        return max(2, len(self._workers))

    def get_ready(self) -> None:
        """Nothing is solved here."""

    def _with_share(self, job: Job) -> Settings:
        return job.settings
