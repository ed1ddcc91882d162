"""Notices a walk over a type that never repeats, because each level is a new instantiation."""

from __future__ import annotations

from analysis.declarations.evaluation.budget import MAX_EXPANSIONS
from analysis.declarations.evaluation.types import (
    Anonymous,
    Instance,
    Mapped,
    ObjectType,
    ReverseMapped,
    Type,
)


class Expansions:
    """The object types that a walk is inside of, by their declarations."""

    def __init__(self) -> None:
        self._serials: dict[object, list[int]] = {}

    def enter(self, type: Type) -> bool:
        """Whether it keeps expanding. Inner levels of a written `Box<Box<Box<1>>>` are older, not newer."""
        serials = self._serials.setdefault(_declaration(type), [])
        serials.append(type.serial if isinstance(type, ObjectType) else 0)
        count, last = 0, 0
        for serial in serials:
            if serial >= last:
                count += 1
            last = serial
        return count >= MAX_EXPANSIONS

    def leave(self, type: Type) -> None:
        self._serials[_declaration(type)].pop()


def _declaration(type: Type) -> object:
    if isinstance(type, Instance):
        return type.interface
    if isinstance(type, Anonymous):
        return type.shape
    if isinstance(type, ReverseMapped):
        return type.mapped.node
    return type.node if isinstance(type, Mapped) else type
