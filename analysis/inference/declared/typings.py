"""All that the rest of the solver asks of declared types."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.declarations.binding.library import Library
from analysis.graph.instances import Instance
from analysis.graph.values import OUTSIDE, Declared, Field, Obj, Value, Var
from analysis.inference.declared.calls import LibraryCalls
from analysis.inference.declared.elements import Markup
from analysis.inference.declared.members import DeclaredMembers
from analysis.inference.declared.values import DeclaredValues
from analysis.inference.intrinsics.context import IntrinsicContext
from analysis.inference.intrinsics.table import PREDICATES
from analysis.inference.objects.lazy import DeclaredObjects
from analysis.ir.constraints import Constraint
from analysis.ir.predicates import Predicate
from analysis.refinement.havoc import Effects

_WRAPPERS: Final = {
    "string": "String",
    "number": "Number",
    "boolean": "Boolean",
    "bigint": "BigInt",
    "symbol": "Symbol",
}


class DeclaredTypes(DeclaredObjects):
    def __init__(self, context: IntrinsicContext, effects: Effects, library: Library, markup: Markup) -> None:
        self._context = context
        self.values = DeclaredValues(context, library)
        self.evaluator = self.values.evaluator
        self.factory = self.values.factory
        self.members = DeclaredMembers(self.values)
        self.calls = LibraryCalls(self.values, effects, markup)
        self._unknown_arrays: dict[Value, Obj] = {}

    def disconnect(self) -> None:
        self.calls.clear()
        self.values.disconnect()

    def prototypes(self, name: str) -> list[Value]:
        return self.factory.prototypes(name)

    def wrapper(self, primitive: Value) -> Obj | None:
        name = _WRAPPERS.get(primitive.kind)
        prototype = None if name is None else self.factory.prototypes(name)[0]
        return prototype if isinstance(prototype, Obj) else None

    def builtin(self, name: str, arguments: list[Var]) -> Declared:
        return self.factory.container(self.factory.interface(name), arguments)

    def global_object(self) -> Declared:
        return self.factory.global_this()

    def array_of_unknown(self, unknown: Value) -> Obj:
        if unknown not in self._unknown_arrays:
            array = self._context.sequences.new_array(self._context.graph.only(unknown))
            self._context.escapes.escape(array)
            self._unknown_arrays[unknown] = array
        return self._unknown_arrays[unknown]

    def produce_annotated(self, type: model.Type, result: Var) -> None:
        """What a comment or an annotation says, where `any` leaves room for inference."""
        self.values.produce(self.evaluator.evaluate(type), result, OUTSIDE)

    def expand(self, holder: Declared, name: str) -> Field | None:
        return self.members.expand(holder, name)

    def names_of(self, holder: Declared) -> list[str]:
        return self.members.names_of(holder)

    def index(self, holder: Declared, result: Var) -> None:
        self.members.index(holder, result)

    def iterate(self, holder: Declared, result: Var) -> None:
        self.members.iterate(holder, result)

    def awaited(self, thenable: Declared, result: Var) -> None:
        self.values.produce(self.evaluator.awaited(thenable.type), result)

    def instance_of(self, constructor: Declared, result: Var) -> None:
        self.members.instance_of(constructor, result)

    def results_of(self, callee: Declared, result: Var) -> None:
        for signature in callee.calls:
            self.values.produce(self.evaluator.call(signature).result(), result)

    def assign(
        self, instance: Instance, constraint: Constraint, holder: Obj, field: Field, source: Var
    ) -> None:
        self.calls.assign(instance, constraint, holder, field, source)

    def predicate_of(self, callee: Value) -> Predicate | None:
        return PREDICATES.get(callee.label) if isinstance(callee, Declared) and callee.is_bundled else None

    def narrow(self, callee: Declared, source: Var, result: Var) -> bool:
        return self.calls.narrow(callee, source, result)
