"""Types as they are shown. A tree is immutable, and holds nothing of the solution that it was read from."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Final


@dataclass(frozen=True)  # or compiled code would compare two of these by identity, whatever their classes
class Type:
    pass


@dataclass(frozen=True)
class Keyword(Type):
    name: str


@dataclass(frozen=True)
class Literal(Type):
    kind: str  # string, number or boolean
    value: str


@dataclass(frozen=True)
class Elided(Type):
    """Stands for what was left out to keep a type short."""

    mark: str = "…"


@dataclass(frozen=True)
class Home:
    """Where a name is declared, which tells a printer how another file can refer to it."""

    path: str
    start: int
    is_source: bool  # a class of the program, not a declaration in typings or JSDoc


@dataclass(frozen=True)
class Named(Type):
    """A class's instance, an interface, an alias or a type parameter."""

    name: str
    arguments: tuple[Type, ...] = ()
    home: Home | None = None


@dataclass(frozen=True)
class TypeOf(Type):
    """A class itself, or a declared namespace."""

    name: str
    home: Home | None = None


@dataclass(frozen=True)
class ModuleObject(Type):
    """What `import * as all` gives."""

    path: str
    names: tuple[str, ...]


@dataclass(frozen=True)
class Recursive(Type):
    """A type that refers to itself, as `Named(name)`."""

    name: str
    body: Type


@dataclass(frozen=True)
class Verbatim(Type):
    """A type that the tree has no node for, such as a conditional type, in its own printer's words."""

    text: str
    binding: int  # how tightly it holds together: see `declarations/printing.py`


@dataclass(frozen=True)
class Union(Type):
    parts: tuple[Type, ...]


@dataclass(frozen=True)
class Intersection(Type):
    parts: tuple[Type, ...]


@dataclass(frozen=True)
class ArrayOf(Type):
    element: Type


@dataclass(frozen=True)
class TupleOf(Type):
    items: tuple[Type, ...]
    rest: Type | None = None  # the array type after `...`


@dataclass(frozen=True)
class Parameter:
    name: str
    type: Type  # of a rest parameter: the array type
    is_optional: bool = False
    is_rest: bool = False


@dataclass(frozen=True)
class TypeParameter:
    name: str
    constraint: Type | None = None


@dataclass(frozen=True)
class Guard:
    """`x is T`, `asserts x is T` or `asserts x`."""

    subject: str
    type: Type | None
    asserts: bool


@dataclass(frozen=True)
class Function(Type):
    parameters: tuple[Parameter, ...]
    result: Type
    type_parameters: tuple[TypeParameter, ...] = ()
    guard: Guard | None = None
    is_constructor: bool = False
    doc: str = field(default="", compare=False)


@dataclass(frozen=True)
class Member:
    """`kind` is property, method, call (which has no name), index (named by its key's type) or elided.

    One of the kind `same` has another member's type, and that member's name for its own `type`.
    """

    name: str
    type: Type
    is_optional: bool = False
    kind: str = "property"
    is_readonly: bool = False
    doc: str = field(default="", compare=False)


@dataclass(frozen=True)
class Record(Type):
    members: tuple[Member, ...]


UNKNOWN: Final[Type] = Keyword("unknown")
ANY: Final[Type] = Keyword("any")
NEVER: Final[Type] = Keyword("never")
VOID: Final[Type] = Keyword("void")
NULL: Final[Type] = Keyword("null")
UNDEFINED: Final[Type] = Keyword("undefined")
STRING: Final[Type] = Keyword("string")
NUMBER: Final[Type] = Keyword("number")
BOOLEAN: Final[Type] = Keyword("boolean")
FUNCTION: Final[Type] = Keyword("Function")
ELIDED: Final[Elided] = Elided()
MORE_MEMBERS: Final[Member] = Member("", ELIDED, kind="elided")


def union(parts: list[Type]) -> Type:
    """Flat, and without repeats."""
    flat = tuple(dict.fromkeys([each for part in parts for each in alternatives(part)]))
    return NEVER if not flat else flat[0] if len(flat) == 1 else Union(flat)


def alternatives(type: Type) -> list[Type]:
    return list(type.parts) if isinstance(type, Union) else [type]


def index_of(type: Type) -> Member:
    return Member("string", type, kind="index")


def with_children(type: Type, change: Callable[[Type], Type]) -> Type:
    """The same node, with `change` applied to each type directly inside it."""
    if isinstance(type, Union):
        return union([change(part) for part in type.parts])
    if isinstance(type, Intersection):
        return Intersection(tuple([change(part) for part in type.parts]))
    if isinstance(type, ArrayOf):
        return ArrayOf(change(type.element))
    if isinstance(type, TupleOf):
        rest = None if type.rest is None else change(type.rest)
        return TupleOf(tuple([change(item) for item in type.items]), rest)
    if isinstance(type, Named):
        return Named(type.name, tuple([change(each) for each in type.arguments]), type.home)
    if isinstance(type, Recursive):
        return Recursive(type.name, change(type.body))
    if isinstance(type, Record):
        return Record(tuple([replace(member, type=change(member.type)) for member in type.members]))
    if isinstance(type, Function):
        guard = type.guard
        return replace(
            type,
            parameters=tuple([replace(each, type=change(each.type)) for each in type.parameters]),
            result=change(type.result),
            type_parameters=tuple(
                [
                    each if each.constraint is None else TypeParameter(each.name, change(each.constraint))
                    for each in type.type_parameters
                ]
            ),
            guard=guard if guard is None or guard.type is None else replace(guard, type=change(guard.type)),
        )
    return type


def rewritten(type: Type, change: Callable[[Type], Type]) -> Type:
    """With `change` applied to every node, from the leaves up."""
    return change(with_children(type, lambda child: rewritten(child, change)))
