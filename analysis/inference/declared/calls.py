"""Calls of declared functions: which overload or intrinsic is meant, and what it gives."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.model import Interface, Reference, Shape, Signature, Type
from analysis.graph.instances import SOMETIME, Instance, Link, Site
from analysis.graph.values import (
    OUTSIDE,
    UNDEFINED,
    UNKNOWN,
    Array,
    Declared,
    Field,
    Obj,
    Use,
    Value,
    Var,
)
from analysis.graph.worklist import Graph
from analysis.inference.calls.linking import DeclaredCallees
from analysis.inference.declared.binder import Binder, name_of
from analysis.inference.declared.bindings import ANY, ARRAYS, Bindings
from analysis.inference.declared.matching import choose, element_type, parameter_at
from analysis.inference.intrinsics.context import IntrinsicContext
from analysis.inference.intrinsics.table import (
    INTRINSICS,
    MUTATORS,
    is_unsubscribing,
    leaves_arguments_alone,
    timing_of,
)
from analysis.ir.constraints import Constraint

if TYPE_CHECKING:
    from analysis.inference.declared.values import DeclaredTypes


class LibraryCalls(DeclaredCallees):
    def __init__(self, types: DeclaredTypes) -> None:
        self._types = types
        self._graph = types.context.graph

    def follow(self, site: Site, link: Link, callee: Declared, is_new: bool) -> None:
        graph = self._graph
        intrinsic = INTRINSICS.get(callee.label) if callee.is_bundled else None
        is_exhausted = intrinsic is not None or len(link.signatures) == callee.overloads
        if not is_new and is_exhausted and callee not in site.misfits:
            return
        signatures, outer = signatures_of(callee, site.kind != "call")
        callee.overloads = len(signatures)
        signature, is_taken = choose(self._types, signatures, site.arguments, site.further is not None)
        if not is_taken and callee not in site.misfits:
            site.misfits = [*site.misfits, callee]
        if intrinsic is not None:
            if is_new:
                intrinsic(self._types.context, site)
                if not any(inner.is_forwarded for inner in site.inner):
                    self._types.context.sites.note_return(site)
        elif signature not in link.signatures:
            link.signatures = signatures if len(signatures) == 1 else [*link.signatures, signature]
            self._apply(site, callee, signature, outer)
            if len(signatures) > 1 and _is_guess(site, signatures):
                graph.add(site.result, OUTSIDE)

    def _apply(self, site: Site, callee: Declared, signature: Signature, outer: Bindings) -> None:
        graph = self._graph
        reading = dict(outer)
        if site.receiver is not None:
            owners = reading["this"] = Var()
            graph.watch(site.receiver, _Owners(self._types, site.method, callee, owners))
        writing = reading if callee.method_of is None else self._bind_receiver(site, callee, reading)
        for parameter in signature.type_parameters:
            reading[parameter.name] = writing[parameter.name] = Var()
        given = site.arguments if site.further is None else [*site.arguments, site.further]
        if given:
            self._bind_arguments(site, callee, signature, given, writing)
        is_fresh = callee.is_bundled and (site.kind == "new" or callee.label == "ArrayConstructor")
        if not is_fresh:  # what is made empty learns its contents from use
            self._default_unbound(signature, len(given), reading)
        self._give_result(site, callee, signature.result, reading, is_fresh)

    def _bind_arguments(
        self, site: Site, callee: Declared, signature: Signature, given: list[Var], bindings: Bindings
    ) -> None:
        if is_unsubscribing(callee):
            return
        binder = Binder(self._types, site, signature, timing_of(callee), leaves_arguments_alone(callee))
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
            graph.add(site.result, UNDEFINED if callee.is_bundled else OUTSIDE)
        elif site.kind == "super":
            graph.add(site.result, OUTSIDE)
        elif is_fresh and _is_any_container(result):
            self._types.produce(result, {**bindings, ANY: Var()}, site.result)
        else:
            self._types.produce(result, bindings, site.result)
        if keyword != "never":
            self._types.context.sites.note_return(site)

    def _bind_receiver(self, site: Site, callee: Declared, reading: Bindings) -> Bindings:
        """Binds the class's type parameters. Only a method that stores its arguments writes to them."""
        graph, owner = self._graph, callee.method_of
        assert owner is not None
        if not owner.type_parameters:
            return reading
        stores = MUTATORS.get(callee.label, False) if callee.is_bundled else False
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
                self._types.produce(fallback, bindings, bindings[parameter.name])
            elif (
                signature.guard is None
                and parameter.constraint is not None
                and _is_guarded(signature, parameter.name)
            ):
                self._types.produce(parameter.constraint, bindings, bindings[parameter.name])

    def assign(
        self, instance: Instance, constraint: Constraint, holder: Obj, field: Field, source: Var
    ) -> None:
        """A function stored in a declared property, as in `onclick`, is called as the type says."""
        member = field.member
        if member is None or not any(value.kind == "function" for value in source.values):
            return
        if member.is_method or not isinstance(holder, Declared):
            self._types.context.rows.escapes.escape_all(source)
            return
        site = Site(instance, constraint, Var(), Var())
        bindings = {**(holder.facets[0].bindings if holder.facets else {}), "this": self._graph.only(holder)}
        binder = Binder(self._types, site, Signature([], [], member.type), SOMETIME, is_trusted=False)
        binder.bind(source, member.type, bindings)


class _Owners(Use):
    """Of several receivers, keeps those that have the method."""

    def __init__(self, types: DeclaredTypes, name: str, method: Declared, result: Var) -> None:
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
        self, types: DeclaredTypes, site: Site, method: Declared, reading: Bindings, writing: Bindings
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
        held = _type_arguments(self._types.context, self._site, value, owner)
        for position, parameter in enumerate(owner.type_parameters):
            graph.flow(held[position], self._reading[parameter.name])
            if self._writing is not self._reading:
                held[position].weakens = True
                graph.flow(self._writing[parameter.name], held[position])


def signatures_of(callee: Declared, constructs: bool) -> tuple[list[Signature], Bindings]:
    if len(callee.facets) == 1:
        shape = callee.facets[0].shape
        signatures = _signatures_in(shape, constructs) or _signatures_in(shape, not constructs)
        return signatures, callee.facets[0].bindings
    for wanted in (constructs, not constructs):
        facets = [facet for facet in callee.facets if _signatures_in(facet.shape, wanted)]
        if facets:
            signatures = [each for facet in facets for each in _signatures_in(facet.shape, wanted)]
            return signatures, facets[0].bindings
    raise AssertionError("a declared function has a signature")


def _signatures_in(shape: Shape, constructs: bool) -> list[Signature]:
    return shape.constructs if constructs else shape.calls


def _type_arguments(context: IntrinsicContext, site: Site, value: Value, owner: Interface) -> list[Var]:
    """What the interface's type parameters stand for in the value."""
    if owner.name in ARRAYS:
        if isinstance(value, Array):
            return [value.elements]
        return [context.sequences.elements(site.instance, site.constraint, context.graph.only(value))]
    if isinstance(value, Declared):
        for facet in value.facets:
            if facet.interface is owner:
                return [facet.bindings[parameter.name] for parameter in owner.type_parameters]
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
