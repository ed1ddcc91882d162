"""All that navigation and colouring need to know of a value that typings declare."""

from __future__ import annotations

from analysis.declarations.evaluation.types import Anonymous, Instance, Intersection
from analysis.declarations.model import Place
from analysis.graph.values import Declared, Value


class Declaration:
    def __init__(self, place: Place | None, is_constructor: bool, is_bundled: bool) -> None:
        self.place = place  # of its type. An object type with no name is found by its first member
        self.is_constructor = is_constructor
        self.is_bundled = is_bundled


def declaration_of(value: Value) -> Declaration:
    """It says nothing of a value that the program makes."""
    if not isinstance(value, Declared):
        return Declaration(None, False, False)
    place = None if value.interface is None else value.interface.place
    for part in value.type.parts if isinstance(value.type, Intersection) else [value.type]:
        if place is None and isinstance(part, Instance):
            place = part.interface.place
        elif place is None and isinstance(part, Anonymous) and part.shape.members:
            place = next(iter(part.shape.members.values())).place
    return Declaration(place, len(value.constructs) > 0, value.is_bundled)
