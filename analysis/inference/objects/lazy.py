"""What the object model asks of the parts above it, about objects whose fields are made on demand."""

from __future__ import annotations

from analysis.graph.instances import Instance
from analysis.graph.values import Declared, Exports, Field, Obj, Value, Var
from analysis.ir.constraints import Constraint
from analysis.ir.predicates import Predicate
from analysis.ir.templates import Module


class DeclaredObjects:
    """The objects that are known by their declared types, the built-in prototypes among them."""

    def prototypes(self, name: str) -> list[Value]:
        """The prototype of a built-in class, as the list that its objects share."""
        raise NotImplementedError

    def wrapper(self, primitive: Value) -> Obj | None:
        """The prototype that a primitive takes its methods from."""
        raise NotImplementedError

    def builtin(self, name: str, arguments: list[Var]) -> Declared:
        """An object of a built-in class, with these values for its type arguments."""
        raise NotImplementedError

    def array_of_unknown(self, unknown: Value) -> Obj:
        raise NotImplementedError

    def expand(self, holder: Declared, name: str) -> Field | None:
        raise NotImplementedError

    def names_of(self, holder: Declared) -> list[str]:
        raise NotImplementedError

    def index(self, holder: Declared, result: Var) -> None:
        """What a read with a computed key gives."""
        raise NotImplementedError

    def iterate(self, holder: Declared, result: Var) -> None:
        raise NotImplementedError

    def awaited(self, thenable: Declared, result: Var) -> None:
        raise NotImplementedError

    def narrow(self, callee: Declared, source: Var, result: Var) -> bool:
        """Passes on what a function declared `x is T` says yes to. False if it is no such function."""
        raise NotImplementedError

    def instance_of(self, constructor: Declared, result: Var) -> None:
        raise NotImplementedError

    def results_of(self, callee: Declared, result: Var) -> None:
        """What the function is declared to give, whatever its arguments."""
        raise NotImplementedError

    def assign(
        self, instance: Instance, constraint: Constraint, holder: Obj, field: Field, source: Var
    ) -> None:
        """A write to a property that keeps its declared type."""
        raise NotImplementedError

    def predicate_of(self, callee: Value) -> Predicate | None:
        raise NotImplementedError


class ModuleObjects:
    """The namespace objects of ES modules."""

    def expand(self, namespace: Exports, name: str) -> Field | None:
        raise NotImplementedError

    def export_names(self, module: Module) -> list[str]:
        raise NotImplementedError
