"""Calls of declared functions: arguments bind type parameters, and callbacks get called."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations import model, names
from analysis.declarations.model import Alias, Interface, Reference, Shape, Signature, Type
from analysis.inference import budgets
from analysis.inference.constraints import Constraint
from analysis.inference.declared import ANY, ARRAYS, Bindings
from analysis.inference.havoc import UNKNOWN_EFFECT
from analysis.inference.instances import NOW, SOMETIME, Instance, Link, Site
from analysis.inference.intrinsics.table import INTRINSICS, MUTATORS, PREDICATES, timing_of
from analysis.inference.matching import NO, Matcher, choose, element_type, parameter_at
from analysis.inference.type_operators import TRANSPARENT
from analysis.inference.values import OUTSIDE, UNDEFINED, UNKNOWN, Array, Declared, Field, Obj, Value, Var
from analysis.refinement.predicates import Predicate

if TYPE_CHECKING:
    from analysis.inference.solver import Solver

_ITERABLES: Final = (*ARRAYS, "Iterable", "ArrayLike", "AsyncIterable", "Iterator", "IterableIterator")
_PROMISES: Final = ("Promise", "PromiseLike")


class LibraryCalls:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver

    def follow(self, site: Site, link: Link, callee: Declared, is_new: bool) -> None:
        solver = self._solver
        intrinsic = INTRINSICS.get(callee.label) if callee.is_bundled else None
        if (
            not is_new
            and (intrinsic is not None or len(link.signatures) == callee.overloads)
            and callee not in site.misfits
        ):
            return
        signatures, outer = signatures_of(callee, site.kind != "call")
        callee.overloads = len(signatures)
        signature, is_taken = choose(solver, signatures, site.arguments, site.further is not None)
        if not is_taken and callee not in site.misfits:
            site.misfits.append(callee)
        if intrinsic is not None:
            if is_new:
                intrinsic(solver, site)
                if not any(inner.is_forwarded for inner in site.inner):
                    solver.calls.note_return(site)
        elif signature not in link.signatures:
            link.signatures.append(signature)
            self.apply(site, callee, signature, outer)
            if len(signatures) > 1 and _is_guess(site, signatures, signature):
                solver.add(site.result, OUTSIDE)

    def apply(self, site: Site, callee: Declared, signature: Signature, outer: Bindings) -> None:
        solver = self._solver
        reading = dict(outer)
        if site.receiver is not None:
            reading["this"] = self._own_receivers(site, callee)
        writing = reading if callee.method_of is None else self._bind_receiver(site, callee, reading)
        for parameter in signature.type_parameters:
            reading[parameter.name] = writing[parameter.name] = Var()
        binder = _Binder(solver, site, signature, timing_of(callee), callee.is_bundled)
        given = [*site.arguments, *([] if site.further is None else [site.further])]
        for position, var in enumerate(given):
            taker = parameter_at(signature, position)
            if taker is not None:
                binder.this = site.argument(position + 1) if _takes_this(signature, position + 1) else None
                binder.bind(var, element_type(taker), writing)
        is_fresh = callee.is_bundled and (site.kind == "new" or callee.label == "ArrayConstructor")
        if not is_fresh:  # what is made empty learns its contents from use
            self._default_unbound(signature, len(given), reading)
        result = signature.result
        if isinstance(result, model.Keyword) and result.name == "void":
            solver.add(site.result, UNDEFINED if callee.is_bundled else OUTSIDE)
        elif site.kind == "super":
            solver.add(site.result, OUTSIDE)
        else:
            solver.declared.produce(
                result,
                {**reading, ANY: Var()} if is_fresh and _is_any_container(result) else reading,
                site.result,
            )
        if not (isinstance(result, model.Keyword) and result.name == "never"):
            solver.calls.note_return(site)

    def _own_receivers(self, site: Site, callee: Declared) -> Var:
        """Of several receivers, those that have this method."""
        solver, owners = self._solver, Var()

        def take(value: Value) -> None:
            holder = solver.rows.holder_of(value)
            if not site.method or (
                holder is not None and solver.rows.read(holder, site.method).holds(callee)
            ):
                solver.add(owners, value)

        assert site.receiver is not None
        solver.each(site.receiver, take)
        return owners

    def _bind_receiver(self, site: Site, callee: Declared, reading: Bindings) -> Bindings:
        """Binds the class's type parameters. Only a method that stores its arguments writes to them."""
        solver, owner = self._solver, callee.method_of
        assert owner is not None
        if not owner.type_parameters:
            return reading
        stores = MUTATORS.get(callee.label, False) if callee.is_bundled else False
        for parameter in owner.type_parameters:
            reading[parameter.name] = Var()
        writing = {**reading, **{p.name: Var() for p in owner.type_parameters}} if stores else reading

        def take(value: Value) -> None:
            if isinstance(value, Array) and callee.label in MUTATORS:
                solver.sequences.loosen(value)
            held = type_arguments(solver, site, value, owner)
            for position, parameter in enumerate(owner.type_parameters):
                solver.flow(held[position], reading[parameter.name])
                if stores:
                    held[position].weakens = True
                    solver.flow(writing[parameter.name], held[position])

        solver.each(reading.get("this") or solver.only(UNKNOWN), take)
        return writing

    def _default_unbound(self, signature: Signature, given: int, bindings: Bindings) -> None:
        for parameter in signature.type_parameters:
            if not any(_mentions(taker.type, parameter.name) for taker in signature.parameters[:given]):
                fallback = parameter.default or parameter.constraint or model.Keyword("any")
                self._solver.declared.produce(fallback, bindings, bindings[parameter.name])
            elif (
                signature.guard is None
                and parameter.constraint is not None
                and _is_guarded(signature, parameter.name)
            ):
                self._solver.declared.produce(parameter.constraint, bindings, bindings[parameter.name])

    def assign(
        self, instance: Instance, constraint: Constraint, holder: Obj, field: Field, source: Var
    ) -> None:
        """A function stored in a declared property, as in `onclick`, is called as the type says."""
        member = field.member
        if member is None or not any(value.kind == "function" for value in source.values):
            return
        if member.is_method or not isinstance(holder, Declared):
            self._solver.escapes.escape_all(source)
            return
        site = Site(instance, constraint, Var(), Var())
        bindings = {**(holder.facets[0].bindings if holder.facets else {}), "this": self._solver.only(holder)}
        _Binder(self._solver, site, Signature([], [], member.type), SOMETIME, False).bind(
            source, member.type, bindings
        )

    def predicate_of(self, callee: Value) -> Predicate | None:
        return PREDICATES.get(callee.label) if isinstance(callee, Declared) and callee.is_bundled else None


def signatures_of(callee: Declared, constructs: bool) -> tuple[list[Signature], Bindings]:
    for wanted in (constructs, not constructs):
        facets = [
            facet for facet in callee.facets if (facet.shape.constructs if wanted else facet.shape.calls)
        ]
        if facets:
            return [
                s for facet in facets for s in (facet.shape.constructs if wanted else facet.shape.calls)
            ], facets[0].bindings
    raise AssertionError("a declared function has a signature")


def type_arguments(solver: Solver, site: Site, value: Value, owner: Interface) -> list[Var]:
    """What the interface's type parameters stand for in the value."""
    if owner.name in ARRAYS:
        is_array = isinstance(value, Array)
        return [
            value.elements
            if isinstance(value, Array) and is_array
            else solver.sequences.elements(site.instance, site.constraint, solver.only(value))
        ]
    for facet in value.facets if isinstance(value, Declared) else []:
        if facet.interface is owner:
            return [facet.bindings[parameter.name] for parameter in owner.type_parameters]
    held = [solver.only(OUTSIDE) for _ in owner.type_parameters]
    for var in held:
        solver.escapes.escape_all(var)
    return held


def _is_guess(site: Site, signatures: list[Signature], chosen: Signature) -> bool:
    """Did an unknown argument hide which of several results the call has?"""
    if not any(value.is_unknown for var in site.arguments for value in var.values):
        return False
    kinds = {
        _result_name(signature.result)
        for signature in signatures
        if len(signature.parameters) >= len(site.arguments)
    }
    return len(kinds) > 1


def _result_name(type: Type) -> str:
    if isinstance(type, model.Keyword):
        return type.name
    return type.head if isinstance(type, Reference) else ""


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


class _Binder:
    """Lets the arguments of one call flow into the parameters' types."""

    def __init__(
        self, solver: Solver, site: Site, signature: Signature, timing: str, is_trusted: bool
    ) -> None:
        self._solver = solver
        self._site = site
        self._matcher = Matcher(solver, signature.type_parameters)
        self._timing = timing
        self._is_trusted = is_trusted  # it does not keep or change the objects that it is given
        self.this: Var | None = None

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
            self._solver.each(var, lambda value: self._bind_items(value, type, bindings, depth + 1))
        elif not isinstance(type, (model.LiteralType, model.KeyOf)) and _result_name(type) in (
            "any",
            "object",
            "",
        ):
            self._hand_over(var)

    def _hand_over(self, var: Var) -> None:
        """The callee may do anything with the values."""
        solver = self._solver

        def take(value: Value) -> None:
            if value.kind == "function" or not self._is_trusted:
                solver.escapes.escape(value)
                solver.effects.record_call(self._site, UNKNOWN_EFFECT if isinstance(value, Obj) else 0, 0)

        solver.each(var, take)

    def _bind_named(self, var: Var, type: Reference, bindings: Bindings, depth: int) -> None:
        solver, site, name = self._solver, self._site, type.head
        if name in bindings:
            solver.flow(var, bindings[name])
            if not self._is_trusted:
                self._hand_over(var)
        elif name in _ITERABLES and type.arguments:
            self.bind(
                solver.sequences.elements(site.instance, site.constraint, var),
                type.arguments[0],
                bindings,
                depth,
            )
        elif name in _PROMISES and type.arguments:
            result = Var()
            solver.promises.wait(var, result, None)
            self.bind(result, type.arguments[0], bindings, depth)
        elif name in TRANSPARENT and type.arguments:
            self.bind(var, type.arguments[0], bindings, depth)
        else:
            entity = names.resolve(type)
            declared = None if entity is None else entity.type
            if declared is None or declared.name in ("Function", "Object"):
                self._hand_over(var)
                return
            arguments = [solver.declared.var_of(argument, bindings) for argument in type.arguments]
            inner = solver.declared.bind(declared.type_parameters, arguments, bindings)
            self.bind(var, declared.type if isinstance(declared, Alias) else declared.shape, inner, depth)

    def _bind_union(self, var: Var, type: model.Union, bindings: Bindings, depth: int) -> None:
        """Each value goes to the first part that it fits. A bare type parameter takes what is left."""
        bare = [part for part in type.parts if isinstance(part, Reference) and part.head in bindings]
        parts = [part for part in type.parts if part not in bare]
        slices: dict[Type, Var] = {}

        def take(value: Value) -> None:
            if not (bare or isinstance(value, Obj) or value.is_unknown):
                return
            fitting = [part for part in parts if self._matcher.fits(value, part) != NO]
            for part in [*fitting, *bare] if value.is_unknown else (fitting or bare)[:1]:
                if part not in slices:
                    slices[part] = Var()
                    self.bind(slices[part], part, bindings, depth)
                self._solver.add(slices[part], value)
            if not fitting and not bare:
                self._hand_over(self._solver.only(value))

        self._solver.each(var, take)

    def _bind_items(self, value: Value, type: model.Tuple, bindings: Bindings, depth: int) -> None:
        for position, item in enumerate(type.items):
            is_array = isinstance(value, Array)
            source = (
                self._solver.sequences.item(value, position)
                if isinstance(value, Array) and is_array
                else self._solver.only(OUTSIDE)
            )
            self.bind(source, item, bindings, depth)

    def _bind_shape(self, var: Var, shape: Shape, bindings: Bindings, depth: int) -> None:
        if shape.calls:
            self._call_back(var, shape.calls[0], bindings, depth)
            return

        def take(value: Value) -> None:
            if isinstance(value, Obj) and not isinstance(value, Declared):
                if not self._is_trusted:
                    self._solver.escapes.escape(value)
                for name, field in list(value.fields.items()):
                    member = shape.members.get(name)
                    if member is None:
                        self._hand_over(field)
                    elif any(isinstance(held, Obj) for held in field.values):
                        self.bind(field, member.type, bindings, depth)

        self._solver.each(var, take)

    def _call_back(self, var: Var, signature: Signature, bindings: Bindings, depth: int) -> None:
        solver = self._solver
        if signature.type_parameters:
            bindings = {**bindings, **solver.declared.bind(signature.type_parameters, [], bindings)}
        fixed = [parameter for parameter in signature.parameters if not parameter.rest]
        arguments = [solver.declared.var_of(parameter.type, bindings) for parameter in fixed]
        site = solver.calls.derive(self._site, var, arguments, self._timing)
        if len(fixed) < len(signature.parameters) or self._timing != NOW:
            site.further = solver.only(OUTSIDE)
        if self.this is not None and self.this.values:
            site.receiver = self.this
        elif signature.this is not None and _result_name(signature.this) not in ("void", "undefined"):
            site.receiver = solver.declared.var_of(signature.this, bindings)
        if self._timing == SOMETIME:
            solver.effects.record_call(self._site, UNKNOWN_EFFECT, 0)
        if _result_name(signature.result) not in ("void", "boolean", "number", "string"):
            self.bind(site.result, signature.result, bindings, depth)
