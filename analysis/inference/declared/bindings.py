"""What the parts of the solver that read declared types have in common."""

from __future__ import annotations

from typing import Final

from analysis.declarations.binding import names
from analysis.declarations.binding.bundle import is_bundled
from analysis.declarations.model import Reference
from analysis.graph.values import Declared, Var

# What each type parameter stands for.
Bindings = dict[str, Var]

# Among bindings: the variable that `any` stands for, where that is not UNKNOWN.
ANY: Final = "any"
ARRAYS: Final = ("Array", "ReadonlyArray", "ConcatArray", "$ReadOnlyArray")


class ProgramNames:
    """What declared types may name in the program itself: its classes and its globals."""

    def names_class(self, type: Reference) -> bool:
        """Does the type name something that its JavaScript file declares or imports?"""
        raise NotImplementedError

    def produce_class(self, type: Reference, result: Var) -> bool:
        raise NotImplementedError

    def global_var(self, name: str) -> Var:
        raise NotImplementedError

    def defines_global(self, name: str) -> bool:
        raise NotImplementedError


def is_builtin(value: Declared) -> bool:
    """Is it an object of the language or the host, and not a package's?"""
    return value.is_bundled or (value.interface is not None and is_bundled(value.interface.place))


def builtin_named(type: Reference) -> str:
    """The name of the bundled type that the reference means. A package's own `Pick` is none."""
    entity = names.resolve(type)
    if entity is None or entity.type is None:
        return type.head if type.head.startswith("$") else ""  # Flow's `$ReadOnly` is declared nowhere
    return entity.type.name if is_bundled(entity.type.place) else ""
