"""Binds arguments to parametric signatures: type parameters get values, and callbacks get called."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.model import Alias, Reference, Shape, Signature, Type
from analysis.graph import budgets
from analysis.graph.instances import NOW, SOMETIME, Site
from analysis.graph.values import OUTSIDE, STRING, Array, Declared, Obj, Value, Var
from analysis.inference.declared.bindings import ARRAYS, Bindings
from analysis.inference.declared.matching import NO, Matcher
from analysis.inference.declared.values import DeclaredValues
from analysis.refinement.havoc import UNKNOWN_EFFECT, Effects

_ITERABLES: Final = (*ARRAYS, "Iterable", "ArrayLike", "AsyncIterable", "Iterator", "IterableIterator")
_SHAPELESS: Final = ("any", "object", "")  # they say nothing of what is done with a value
_PROMISES: Final = ("Promise", "PromiseLike")


class Binder:
    """Lets the arguments of one call flow into the parameters' types."""

    def __init__(
        self, types: DeclaredValues, effects: Effects, timing: str, site: Site, signature: Signature
    ) -> None:
        self._types = types
        self._graph = types.context.graph
        self._effects = effects
        self._site = site
        self._matcher = Matcher(types, signature.type_parameters)
        self._timing = timing
        self.this: Var | None = None
        self.passes_groups = False  # a callback's further arguments are those of a regular expression

    def bind(self, var: Var, type: Type, bindings: Bindings, depth: int = 0) -> None:
        if depth > budgets.TYPE_DEPTH:
            self._hand_over(var)
        elif isinstance(type, Reference):
            self._bind_named(var, type, bindings, depth + 1)
        elif isinstance(type, model.Union):
            self._bind_union(var, type, bindings, depth + 1)
        elif isinstance(type, Shape):
            self._bind_shape(var, type, bindings, depth + 1)
        elif isinstance(type, model.Tuple):
            self._graph.each(var, lambda value: self._bind_items(value, type, bindings, depth + 1))
        elif not isinstance(type, (model.LiteralType, model.KeyOf)) and name_of(type) in _SHAPELESS:
            self._hand_over(var)

    def _hand_over(self, var: Var) -> None:
        """The language keeps and changes no object that it is given, but may call a function."""
        graph = self._graph

        def take(value: Value) -> None:
            if value.kind == "function":
                self._types.context.rows.escapes.escape(value)
                self._effects.record_call(self._site, UNKNOWN_EFFECT, 0)

        graph.each(var, take)

    def _bind_named(self, var: Var, type: Reference, bindings: Bindings, depth: int) -> None:
        graph, site, name = self._graph, self._site, type.head
        if name in bindings:
            graph.flow(var, bindings[name])
        elif name in _ITERABLES and type.arguments:
            elements = self._types.context.sequences.elements(site.instance, site.constraint, var)
            self.bind(elements, type.arguments[0], bindings, depth)
        elif name in _PROMISES and type.arguments:
            result = Var()
            self._types.context.promises.wait(var, result, None)
            self.bind(result, type.arguments[0], bindings, depth)
        else:
            entity = names.resolve(type)
            declared = None if entity is None else entity.type
            if declared is None or declared.name in ("Function", "Object"):
                self._hand_over(var)
                return
            arguments = [self._types.var_of_written(argument, bindings) for argument in type.arguments]
            inner = self._types.bind(declared.type_parameters, arguments)
            self.bind(var, declared.type if isinstance(declared, Alias) else declared.shape, inner, depth)

    def _bind_union(self, var: Var, type: model.Union, bindings: Bindings, depth: int) -> None:
        """Each value goes to the first part that it fits. A bare type parameter takes what is left."""
        bare = [part for part in type.parts if isinstance(part, Reference) and part.head in bindings]
        parts = [part for part in type.parts if part not in bare]
        slices: dict[Type, Var] = {}

        def take(value: Value) -> None:
            if not (bare or isinstance(value, Obj) or value.is_unknown):
                return
            fits = {part: self._matcher.fits(value, part) for part in parts}
            fitting = sorted([part for part in parts if fits[part] != NO], key=lambda part: -fits[part])
            takers = [*fitting, *bare] if value.is_unknown else (fitting or bare)[:1]
            for part in takers:
                if part not in slices:
                    slices[part] = Var()
                    self.bind(slices[part], part, bindings, depth)
                self._graph.add(slices[part], value)
            if not fitting and not bare:
                self._hand_over(self._graph.only(value))

        self._graph.each(var, take)

    def _bind_items(self, value: Value, type: model.Tuple, bindings: Bindings, depth: int) -> None:
        for position, item in enumerate(type.items):
            if isinstance(value, Array):
                source = self._types.context.sequences.item(value, position)
            else:
                source = self._graph.only(OUTSIDE)
            self.bind(source, item, bindings, depth)

    def _bind_shape(self, var: Var, shape: Shape, bindings: Bindings, depth: int) -> None:
        if shape.calls:
            self._call_back(var, shape.calls[0], bindings, depth)
            return

        def take(value: Value) -> None:
            if isinstance(value, Obj) and not isinstance(value, Declared):
                for name, field in list(value.fields.items()):
                    member = shape.members.get(name)
                    if member is None:
                        self._hand_over(field)
                    elif any(isinstance(held, Obj) for held in field.values):
                        self.bind(field, member.type, bindings, depth)

        self._graph.each(var, take)

    def _call_back(self, var: Var, signature: Signature, bindings: Bindings, depth: int) -> None:
        graph = self._graph
        if signature.type_parameters:
            bindings = {**bindings, **self._types.bind(signature.type_parameters, [])}
        fixed = [parameter for parameter in signature.parameters if not parameter.rest]
        arguments = [self._types.var_of_written(parameter.type, bindings) for parameter in fixed]
        site = self._types.context.sites.derive(self._site, var, arguments, self._timing)
        if len(fixed) < len(signature.parameters) or self._timing != NOW:
            site.further = graph.only(OUTSIDE)
            if self.passes_groups:
                graph.add(site.further, STRING)
        if self.this is not None and self.this.values:
            site.receiver = self.this
        elif signature.this is not None and name_of(signature.this) not in ("void", "undefined"):
            site.receiver = self._types.var_of_written(signature.this, bindings)
        if self._timing == SOMETIME:
            self._effects.record_call(self._site, UNKNOWN_EFFECT, 0)
        if name_of(signature.result) not in ("void", "boolean", "number", "string"):
            self.bind(site.result, signature.result, bindings, depth)


def name_of(type: Type) -> str:
    """The keyword or the name that the type is written as, if it is one."""
    if isinstance(type, model.Keyword):
        return type.name
    return type.head if isinstance(type, Reference) else ""
