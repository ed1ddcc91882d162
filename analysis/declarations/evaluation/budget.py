"""Bounds on the work for one request. Running out abandons the request, so no partial type is kept."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, TypeVar

T = TypeVar("T")

MAX_STEPS: Final = 100_000
# Each request that runs out of steps halves those of the next, down to this: a type that explodes is
# often asked about again. An ordinary call of Mongoose, the costliest measured, takes under 5,000.
MIN_STEPS: Final = 12_500
# Aliases, comparisons and inferences within one another. A type that takes a string apart a character
# at a time needs two for each.
MAX_DEPTH: Final = 400
# How often a type may turn up within itself, each time as a newer instantiation, before the rest is
# taken to be more of the same: `interface List<T> { all: List<T[]> }`. TypeScript's figure.
MAX_EXPANSIONS: Final = 3


class Exhausted(Exception):
    pass


class Budget:
    def __init__(self) -> None:
        self.steps = MAX_STEPS
        self.depth = 0
        self._limit = MAX_STEPS
        self.taken = 0  # by the requests that have ended
        self.failures = 0  # requests that were abandoned
        self._requests = 0  # in progress: resolving a handle may make another, which shares the budget

    def run(self, work: Callable[[], T], fallback: T) -> T:
        depth = self.depth
        if self._requests == 0:
            if self.steps < 0:
                self._limit = max(self._limit // 2, MIN_STEPS)
            self.steps = self._limit
        self._requests += 1
        try:
            return work()
        except Exhausted:
            self.failures += 1
            return fallback
        finally:
            self._requests -= 1
            self.depth = depth
            if self._requests == 0:
                self.taken += self._limit - self.steps

    def spend(self, steps: int = 1) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise Exhausted

    def enter(self) -> None:
        """Pair it with `leave`. Whoever catches `Exhausted` restores the depth."""
        self.steps -= 1
        self.depth += 1
        if self.steps < 0 or self.depth > MAX_DEPTH:
            raise Exhausted

    def leave(self) -> None:
        self.depth -= 1
