"""What the parts of the solver that read declared types have in common."""

from __future__ import annotations

from typing import Final

from analysis.declarations.binding.bundle import is_bundled
from analysis.declarations.model import Interface, Reference
from analysis.graph.values import Declared, Var
from analysis.ir.templates import Module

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

    def intrinsic_elements(self, module: Module) -> Interface | None:
        """`JSX.IntrinsicElements`, as the module sees it."""
        raise NotImplementedError

    def global_var(self, name: str) -> Var:
        raise NotImplementedError

    def defines_global(self, name: str) -> bool:
        raise NotImplementedError


def is_builtin(value: Declared) -> bool:
    """Is it an object of the language or the host, and not a package's?"""
    return value.is_bundled or (value.interface is not None and is_bundled(value.interface.place))
