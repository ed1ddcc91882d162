"""Calls of the language's own functions, which are most calls of declared ones.

Their signatures are parametric: in `map<U>(f: (item: T) => U): U[]` nothing looks inside T or U. So each type
parameter is just a variable that values flow into, and a call is never typed twice.
"""

from __future__ import annotations

from analysis.declarations import model
from analysis.declarations.evaluation.inheritance import is_same_interface
from analysis.declarations.model import Interface, Reference, Shape, Signature, Type
from analysis.graph.instances import Link, Site
from analysis.graph.values import (
    OUTSIDE,
    UNDEFINED,
    UNKNOWN,
    Array,
    Declared,
    Use,
    Value,
    Var,
)
from analysis.graph.worklist import Graph
from analysis.inference.declared.binder import Binder, name_of
from analysis.inference.declared.bindings import ANY, ARRAYS, Bindings
from analysis.inference.declared.matching import choose, element_type, parameter_at
from analysis.inference.declared.values import DeclaredValues
from analysis.inference.intrinsics.table import (
    MUTATORS,
    REPLACERS,
    timing_of,
)
from analysis.refinement.havoc import Effects


class ParametricCalls:
    def __init__(self, types: DeclaredValues, effects: Effects) -> None:
        self._types = types
        self._graph = types.context.graph
        self._effects = effects

    def choose(self, site: Site, callee: Declared) -> Signature:
        signatures = written_signatures(callee, site.kind != "call")
        signature, is_taken = choose(self._types, signatures, site.arguments, site.further is not None)
        if not is_taken and callee not in site.misfits:
            site.misfits = [*site.misfits, callee]
        return signature

    def follow(self, site: Site, link: Link, callee: Declared, is_new: bool) -> None:
        constructs = site.kind != "call"
        count = len(callee.signatures(constructs))
        if not is_new and len(link.signatures) == count and callee not in site.misfits:
            return
        signature = self.choose(site, callee)
        if signature not in link.signatures:
            link.signatures = [*link.signatures, signature]
            self._apply(site, callee, signature)
            if count > 1 and _is_guess(site, written_signatures(callee, constructs)):
                self._graph.add(site.result, OUTSIDE)

    def _apply(self, site: Site, callee: Declared, signature: Signature) -> None:
        graph = self._graph
        reading: Bindings = {}
        if site.receiver is not None:
            owners = reading["this"] = Var()
            graph.watch(site.receiver, _Owners(self._types, site.method, callee, owners))
        writing = reading if callee.method_of is None else self._bind_receiver(site, callee, reading)
        for parameter in signature.type_parameters:
            reading[parameter.name] = writing[parameter.name] = Var()
        given = site.arguments if site.further is None else [*site.arguments, site.further]
        if given:
            self._bind_arguments(site, callee, signature, given, writing)
        is_fresh = site.kind == "new" or callee.label == "ArrayConstructor"
        if not is_fresh:  # what is made empty learns its contents from use
            self._default_unbound(signature, len(given), reading)
        self._give_result(site, callee, signature.result, reading, is_fresh)

    def _bind_arguments(
        self, site: Site, callee: Declared, signature: Signature, given: list[Var], bindings: Bindings
    ) -> None:
        binder = Binder(self._types, self._effects, timing_of(callee), site, signature)
        binder.passes_groups = callee.label in REPLACERS
        for position, var in enumerate(given):
            taker = parameter_at(signature, position)
            if taker is not None:
                binder.this = site.argument(position + 1) if _takes_this(signature, position + 1) else None
                binder.bind(var, element_type(taker), bindings)

    def _give_result(
        self, site: Site, callee: Declared, result: Type, bindings: Bindings, is_fresh: bool
    ) -> None:
        graph = self._graph
        keyword = result.name if isinstance(result, model.Keyword) else ""
        if keyword == "void":
            graph.add(site.result, UNDEFINED)
        elif site.kind == "super":
            graph.add(site.result, OUTSIDE)
        elif is_fresh and _is_any_container(result):
            self._types.produce_written(result, {**bindings, ANY: Var()}, site.result)
        else:
            self._types.produce_written(result, bindings, site.result)
        if keyword != "never":
            self._types.context.sites.note_return(site)

    def _bind_receiver(self, site: Site, callee: Declared, reading: Bindings) -> Bindings:
        """Binds the class's type parameters. Only a method that stores its arguments writes to them."""
        graph, owner = self._graph, callee.method_of
        assert owner is not None
        if not owner.type_parameters:
            return reading
        stores = MUTATORS.get(callee.label, False)
        for parameter in owner.type_parameters:
            reading[parameter.name] = Var()
        writing = {**reading, **{p.name: Var() for p in owner.type_parameters}} if stores else reading

        receivers = reading.get("this") or graph.only(UNKNOWN)
        graph.watch(receivers, _Contents(self._types, site, callee, reading, writing))
        return writing

    def _default_unbound(self, signature: Signature, given: int, bindings: Bindings) -> None:
        for parameter in signature.type_parameters:
            if not any(_mentions(taker.type, parameter.name) for taker in signature.parameters[:given]):
                fallback = parameter.default or parameter.constraint or model.Keyword("any")
                self._types.produce_written(fallback, bindings, bindings[parameter.name])
            elif (
                signature.guard is None
                and parameter.constraint is not None
                and _is_guarded(signature, parameter.name)
            ):
                self._types.produce_written(parameter.constraint, bindings, bindings[parameter.name])


class _Owners(Use):
    """Of several receivers, keeps those that have the method."""

    def __init__(self, types: DeclaredValues, name: str, method: Declared, result: Var) -> None:
        self._types = types
        self._name = name
        self._method = method
        self._result = result

    def accept(self, graph: Graph, value: Value) -> None:
        holder = self._types.context.rows.holder_of(value)
        if not self._name or (
            holder is not None and self._types.context.rows.read(holder, self._name).holds(self._method)
        ):
            graph.add(self._result, value)


class _Contents(Use):
    """Links what a receiver holds to the type parameters of its method."""

    def __init__(
        self, types: DeclaredValues, site: Site, method: Declared, reading: Bindings, writing: Bindings
    ) -> None:
        self._types = types
        self._site = site
        self._method = method
        self._reading = reading
        self._writing = writing  # the same, unless the method stores its arguments

    def accept(self, graph: Graph, value: Value) -> None:
        owner = self._method.method_of
        assert owner is not None
        if isinstance(value, Array) and self._method.label in MUTATORS:
            self._types.context.sequences.loosen(value)
        held = _type_arguments(self._types, self._site, value, owner)
        for position, parameter in enumerate(owner.type_parameters):
            graph.flow(held[position], self._reading[parameter.name])
            if self._writing is not self._reading:
                held[position].weakens = True
                graph.flow(self._writing[parameter.name], held[position])


def written_signatures(callee: Declared, constructs: bool) -> list[Signature]:
    return [each.declaration for each in callee.signatures(constructs) if each.declaration is not None]


def _type_arguments(types: DeclaredValues, site: Site, value: Value, owner: Interface) -> list[Var]:
    """What the interface's type parameters stand for in the value."""
    context = types.context
    if owner.name in ARRAYS:
        if isinstance(value, Array):
            return [value.elements]
        return [context.sequences.elements(site.instance, site.constraint, context.graph.only(value))]
    if isinstance(value, Declared) and any(is_same_interface(each, owner) for each in value.lineage):
        return types.factory.type_arguments(value, owner)
    held = [context.graph.only(OUTSIDE) for _ in owner.type_parameters]
    for var in held:
        context.rows.escapes.escape_all(var)
    return held


def _is_guess(site: Site, signatures: list[Signature]) -> bool:
    """Did an unknown argument hide which of several results the call has?"""
    if not any(value.is_unknown for var in site.arguments for value in var.values):
        return False
    kinds = {
        name_of(signature.result)
        for signature in signatures
        if len(signature.parameters) >= len(site.arguments)
    }
    return len(kinds) > 1


def _takes_this(signature: Signature, position: int) -> bool:
    return position < len(signature.parameters) and signature.parameters[position].name == "thisArg"


def _is_any_container(type: Type) -> bool:
    return isinstance(type, Reference) and len(type.arguments) > 0


def _is_guarded(signature: Signature, name: str) -> bool:
    """Does only the `x is S` of a callback speak of the type parameter?"""
    callbacks = [
        call for taker in signature.parameters if isinstance(taker.type, Shape) for call in taker.type.calls
    ]
    return any(call.guard is not None and _mentions(call.guard, name) for call in callbacks)


def _mentions(type: Type, name: str) -> bool:
    if isinstance(type, Reference):
        return type.head == name or any(_mentions(argument, name) for argument in type.arguments)
    if isinstance(type, (model.Union, model.Intersection)):
        return any(_mentions(part, name) for part in type.parts)
    if isinstance(type, model.Tuple):
        return any(_mentions(item, name) for item in type.items)
    if isinstance(type, Shape):
        return any(_mentions(call.guard or call.result, name) for call in type.calls)
    return False
