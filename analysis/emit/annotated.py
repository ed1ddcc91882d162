"""The types that people have written in JSDoc or Flow's syntax, with each name resolved."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.emit.value_types import ANY_FUNCTION, OPEN_RECORD, ValueTypes, joined
from analysis.graph.values import Closure, Declared, Value
from analysis.types import declared, tree
from analysis.types.written import Written

# What JSDoc's `Object`, `Function`, `Array` and `*` come to. Inference may well know more.
VAGUE: Final = (tree.ANY, OPEN_RECORD, ANY_FUNCTION, tree.ArrayOf(tree.ANY))


class Annotated(Written):
    """A name that means nothing here becomes `any`. `generics` are the type parameters in scope."""

    def __init__(self, types: ValueTypes, generics: list[str]) -> None:
        super().__init__(None, True)
        self._types = types
        self._generics = generics
        self._open: list[model.Alias] = []

    def resolved(self, type: model.Type) -> tree.Type:
        return tree.rewritten(self.type(type), _usable)

    def reference(self, reference: model.Reference) -> tree.Type:
        arguments = tuple([self.type(each) for each in reference.arguments])
        if reference.names == ["Array"]:
            return tree.ArrayOf(arguments[0] if arguments else tree.ANY)
        if reference.names == ["Function"]:
            return ANY_FUNCTION
        if len(reference.names) == 1 and reference.head in self._generics:
            return tree.Named(reference.head)
        solver = self._types.solver
        if solver.names.names_class(reference):
            return self._instance(solver.names.constructors_named(reference))
        entity = names.resolve(reference)
        meant = None if entity is None else entity.type
        modules = [
            each for each in solver.checked_modules if meant is not None and each.path == meant.place.path
        ]
        if isinstance(meant, model.Alias) and modules:
            if meant in self._open or meant.type_parameters:
                return tree.ANY
            self._open.append(meant)
            body = self.resolved(meant.type)
            self._open.pop()
            is_named = isinstance(body, tree.Record) and not self._types.for_source
            return self._types.catalog.of_type(body, meant.name, modules[0]) if is_named else body
        # `{Request}` in a server's source means its own class sooner than the browser's.
        own = [
            made[0]
            for template, made in solver.closures.items()
            if template.name == reference.head and template.module in solver.checked_modules
        ]
        if len(own) == 1 and len(reference.names) == 1 and self._types.is_class(own[0]):
            return self._types.instance(own[0])
        if meant is None:
            return tree.ANY
        return tree.Named(meant.name, arguments, tree.Home(meant.place.path, meant.place.start, False))

    def _instance(self, constructors: list[Value]) -> tree.Type:
        parts = [
            self._types.instance(each)
            for each in constructors
            if isinstance(each, Closure) and self._types.is_class(each)
        ]
        parts += [instance_of(self._types, each) for each in constructors if isinstance(each, Declared)]
        return joined(parts) if parts else tree.ANY


def instance_of(types: ValueTypes, constructor: Declared) -> tree.Type:
    """What a declared class makes."""
    signatures = declared.call_signatures(types.solver, constructor, [], types.of, True)
    fields = types.solver.rows.find(constructor, "prototype")
    prototypes = [value for field in fields for value in field.values]
    return types.of(prototypes) if prototypes or not signatures else signatures[0].result


def _usable(type: tree.Type) -> tree.Type:
    """TypeScript allows no member on `object`, where JSDoc's authors mean any."""
    if type == tree.Keyword("object"):
        return OPEN_RECORD
    return joined(tree.alternatives(type))
