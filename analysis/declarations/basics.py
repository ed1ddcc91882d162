"""The types that every reader of declarations builds on."""

from __future__ import annotations

from typing import Final

from analysis.declarations.model import (
    Alias,
    Entity,
    Keyword,
    Namespace,
    Place,
    Reference,
    Shape,
    Signature,
    Type,
    Union,
)
from analysis.declarations.scopes import outermost

ANY: Final[Keyword] = Keyword("any")
BIGINT: Final[Keyword] = Keyword("bigint")
BOOLEAN: Final[Keyword] = Keyword("boolean")
NEVER: Final[Keyword] = Keyword("never")
NULL: Final[Keyword] = Keyword("null")
NUMBER: Final[Keyword] = Keyword("number")
OBJECT: Final[Keyword] = Keyword("object")
STRING: Final[Keyword] = Keyword("string")
SYMBOL: Final[Keyword] = Keyword("symbol")
THIS: Final[Keyword] = Keyword("this")
UNDEFINED: Final[Keyword] = Keyword("undefined")
VOID: Final[Keyword] = Keyword("void")


def union_of(parts: list[Type]) -> Type:
    flat: list[Type] = []
    for part in parts:
        flat += part.parts if isinstance(part, Union) else [part]
    distinct = list(dict.fromkeys(flat))
    return distinct[0] if len(distinct) == 1 else Union(distinct)


def global_type(name: str, arguments: list[Type], scope: Namespace) -> Reference:
    """A reference that no local declaration can hide."""
    return Reference([name], arguments, outermost(scope))


def array_of(element: Type, scope: Namespace) -> Reference:
    return global_type("Array", [element], scope)


def function_of(signatures: list[Signature]) -> Shape:
    shape = Shape()
    shape.calls = signatures
    return shape


def unknown_entity(name: str, place: Place) -> Entity:
    """A name that surely exists, though what it means can't be followed."""
    entity = Entity(name, place)
    entity.type = Alias(name, [], ANY, place)
    entity.value = ANY
    return entity
