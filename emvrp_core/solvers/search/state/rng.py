"""Random numbers for compiled code: SplitMix64, with its state in an array of one."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from emvrp_core.solvers.compiled import inline_kernel, inner_kernel

Rng = Annotated[NDArray[np.uint64], np.uint64, 1]


def new_rng(seed: int, stream: int) -> Rng:
    return np.random.SeedSequence([seed, stream]).generate_state(1, np.uint64).astype(np.uint64)


@inline_kernel
def uniform(rng: Rng) -> float:
    """From 0 up to, but not including, 1."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


@inner_kernel
def below(rng: Rng, count: int) -> int:
    return int(uniform(rng) * count)


@inner_kernel
def exponential(rng: Rng) -> float:
    return -np.log(1.0 - uniform(rng))
