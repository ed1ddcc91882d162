"""Evaluated types. They are immutable, and an evaluator makes each one once, so `is` compares them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Final

from analysis.declarations import model

# The answers to "is it assignable?". `min` is their "and", and `max` their "or".
NO: Final = 0
MAYBE: Final = 1
YES: Final = 2

# The kinds of a tuple's elements: `T`, `T?`, `...T[]`, and `...T` where T is still generic.
REQUIRED: Final = 0
OPTIONAL: Final = 1
REST: Final = 2
VARIADIC: Final = 3


class Type:
    def __init__(self) -> None:
        self.has_variables = False  # a type variable stands somewhere in it: `T[]`
        self.is_generic = False  # its very kind depends on one: `T`, `keyof T`, `T | null`
        self.is_indirect = False  # a handle or a lazy type, or a union with a handle


# What the type parameters in scope stand for, and `this`. Never changed once it is passed on.
Bindings = dict[str, Type]


class Keyword(Type):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name


class Literal(Type):
    def __init__(self, base: Type, value: str, label: str = "") -> None:
        super().__init__()
        self.base = base  # STRING, NUMBER, BIGINT, BOOLEAN or SYMBOL
        self.value = value  # as a property name: "a", "1", "true", "@@iterator"
        self.label = label  # of an enum's member: `Color.Red`


class Union(Type):
    def __init__(self, members: list[Type]) -> None:
        super().__init__()
        self.members = members
        self.member_set = frozenset(members)
        self.samples: list[Type] | None = None  # its members, with one literal for all of a kind
        for member in members:
            self.has_variables = self.has_variables or member.has_variables
            self.is_generic = self.is_generic or member.is_generic
            self.is_indirect = self.is_indirect or member.is_indirect


class Intersection(Type):
    """No part is a union. With UNRESOLVED as a part, it may have any further property."""

    def __init__(self, parts: list[Type]) -> None:
        super().__init__()
        self.parts = parts
        self.has_variables = any_has_variables(parts)
        self.is_generic = any(part.is_generic for part in parts)


class Template(Type):
    """The strings that fit a pattern, such as `id-${number}`. There is one more text than holes."""

    def __init__(self, texts: list[str], holes: list[Type]) -> None:
        super().__init__()
        self.texts = texts
        self.holes = holes
        self.has_variables = self.is_generic = any_has_variables(holes)


class Intrinsic(Type):
    """`Uppercase<string>`, or one of its kind or `NoInfer` around a type with variables."""

    def __init__(self, name: str, operand: Type) -> None:
        super().__init__()
        self.name = name
        self.operand = operand
        self.has_variables = self.is_generic = operand.has_variables


class ObjectType(Type):
    def __init__(self) -> None:
        super().__init__()
        self.serial = 0  # rises in the order of making, which tells a type that keeps expanding


class Instance(ObjectType):
    """An interface or a class with its type arguments, of which some may be `Lazy`."""

    def __init__(self, interface: model.Interface, arguments: list[Type], builtin: str) -> None:
        super().__init__()
        self.interface = interface
        self.arguments = arguments
        self.builtin = builtin  # its name if the language itself declares it, else ""
        self.is_array = builtin in ("Array", "ReadonlyArray")
        self.has_variables = any_has_variables(arguments)


class Element:
    """An element of a tuple, or a parameter."""

    def __init__(self, type: Type, kind: int = REQUIRED, label: str = "") -> None:
        self.type = type  # without the undefined of an OPTIONAL one; of REST, what each item is
        self.kind = kind
        self.label = label


class Tuple(ObjectType):
    def __init__(self, elements: list[Element], is_readonly: bool) -> None:
        super().__init__()
        self.elements = elements
        self.is_readonly = is_readonly
        self.required = 0  # its least length
        self.fixed = len(elements)  # how many elements come before the first `...`
        for position, element in enumerate(elements):
            self.has_variables = self.has_variables or element.type.has_variables
            self.is_generic = self.is_generic or element.kind == VARIADIC
            if element.kind == REQUIRED:
                self.required += 1
            elif element.kind != OPTIONAL:
                self.fixed = min(self.fixed, position)
        self.has_rest = self.fixed < len(elements)


class Anonymous(ObjectType):
    """An object type or a function type that is written out."""

    def __init__(self, shape: model.Shape, bindings: Bindings) -> None:
        super().__init__()
        self.shape = shape
        self.bindings = bindings
        self.has_variables = any_has_variables(bindings.values())


class Mapped(ObjectType):
    def __init__(self, node: model.Mapped, bindings: Bindings) -> None:
        super().__init__()
        self.node = node
        self.bindings = bindings
        self.has_variables = any_has_variables(bindings.values())


class ReverseMapped(ObjectType):
    """The T for which the mapped type `{ [K in keyof T]: … }` gives `source`."""

    def __init__(self, source: Type, mapped: Mapped, variable: Type) -> None:
        super().__init__()
        self.source = source
        self.mapped = mapped
        self.variable = variable


class NamespaceObject(ObjectType):
    """The value of a module or a namespace, with the function or class that is merged with it."""

    def __init__(self, entity: model.Entity, namespace: model.Namespace) -> None:
        super().__init__()
        self.entity = entity
        self.namespace = namespace


class Lazy(Type):
    """A type argument or a tuple's element that leads back to its alias, as in `type Json = Json[] | 1`."""

    def __init__(self, node: model.Type, bindings: Bindings) -> None:
        super().__init__()
        self.node = node
        self.bindings = bindings
        self.has_variables = any_has_variables(bindings.values())
        self.is_indirect = True


class Generic(Type):
    """A type variable, or an operator that waits for one."""

    def __init__(self) -> None:
        super().__init__()
        self.has_variables = self.is_generic = True


class Variable(Generic):
    def __init__(self, parameter: model.TypeParameter) -> None:
        super().__init__()
        self.parameter = parameter


class KeyOf(Generic):
    def __init__(self, target: Type) -> None:
        super().__init__()
        self.target = target


class Indexed(Generic):
    def __init__(self, target: Type, key: Type) -> None:
        super().__init__()
        self.target = target
        self.key = key


class Conditional(Generic):
    def __init__(self, node: model.Conditional, bindings: Bindings) -> None:
        super().__init__()
        self.node = node
        self.bindings = bindings


def any_has_variables(types: Iterable[Type]) -> bool:
    return any(type.has_variables for type in types)


ANY: Final[Type] = Keyword("any")
UNKNOWN: Final[Type] = Keyword("unknown")  # TypeScript's: any value at all
UNRESOLVED: Final[Type] = Keyword("unresolved")  # ours: a type that can't be followed
NEVER: Final[Type] = Keyword("never")
VOID: Final[Type] = Keyword("void")
UNDEFINED: Final[Type] = Keyword("undefined")
NULL: Final[Type] = Keyword("null")
STRING: Final[Type] = Keyword("string")
NUMBER: Final[Type] = Keyword("number")
BIGINT: Final[Type] = Keyword("bigint")
SYMBOL: Final[Type] = Keyword("symbol")
OBJECT: Final[Type] = Keyword("object")
TRUE: Final[Literal] = Literal(NEVER, "true")
FALSE: Final[Literal] = Literal(NEVER, "false")
BOOLEAN: Final[Union] = Union([FALSE, TRUE])
TRUE.base = FALSE.base = BOOLEAN
EMPTY: Final[Anonymous] = Anonymous(model.Shape(), {})  # `{}`


def members_of(type: Type) -> list[Type]:
    """The alternatives of a union, none for `never`, or else the type itself."""
    if isinstance(type, Union):
        return type.members
    return [] if type is NEVER else [type]


def is_nullish(type: Type) -> bool:
    return type is UNDEFINED or type is NULL or type is VOID


def primitive_of(type: Type) -> Type | None:
    """STRING, NUMBER, BIGINT, BOOLEAN or SYMBOL, for a type of that kind that is no union."""
    if isinstance(type, Literal):
        return type.base
    if type is STRING or type is NUMBER or type is BIGINT or type is SYMBOL:
        return type
    if isinstance(type, Template) or (isinstance(type, Intrinsic) and type.name != "NoInfer"):
        return STRING
    return None


def is_pattern(type: Type) -> bool:
    """Whether it is some strings but not all, as `Uppercase<string>` and most template literals are."""
    return (isinstance(type, Template) or isinstance(type, Intrinsic)) and not type.is_generic
