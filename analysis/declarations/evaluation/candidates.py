"""The types that inference has found for one type variable."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations.evaluation.types import Type

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine

# Priorities, as bits that add up. Only the candidates with the lowest sum count.
DIRECT: Final = 0
NAKED: Final = 1  # for the T of `T | T[]`, when `T[]` matched too
HOMOMORPHIC: Final = 2  # by running a mapped type backwards
MAPPED_KEYS: Final = 4  # for the K of `Record<K, V>`
EXPECTED: Final = 8  # from the type that the result should have
PLACEHOLDER: Final = 16  # for the result of a function that has not been called yet
NOTHING: Final = 32


class Candidates:
    def __init__(self) -> None:
        self.priority = NOTHING
        self.lower: list[Type] = []  # it must take these
        self.upper: list[Type] = []  # it is passed to these: they were found among parameters
        self.is_top_level = True  # each was an argument itself, not a part of one
        self.is_fixed = False  # a callback was given it, and may pass back other values of its kind

    def add(self, type: Type, priority: int, is_upper: bool, is_top_level: bool) -> bool:
        """Returns whether that changed anything."""
        if priority > self.priority:
            return False
        if priority < self.priority:
            self.priority, self.lower, self.upper, self.is_top_level = priority, [], [], True
        bounds = self.upper if is_upper else self.lower
        if type in bounds:
            return False
        bounds.append(type)
        self.is_top_level = self.is_top_level and (is_top_level or is_upper)
        return True

    def combined(self, engine: Engine) -> Type | None:
        """What `infer` gives."""
        if self.lower:
            return engine.make.union(self.lower)
        return engine.intersections.of(self.upper) if self.upper else None
