"""All that navigation and colouring need to know of a value that typings declare."""

from __future__ import annotations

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
    members = (member.place for facet in value.facets for member in facet.shape.members.values())
    place = next(members, None) if value.interface is None else value.interface.place
    return Declaration(place, any(facet.shape.constructs for facet in value.facets), value.is_bundled)
