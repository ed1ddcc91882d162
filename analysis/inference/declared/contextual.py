"""Contextual typing: the functions among a call's arguments are called with what their place declares."""

from __future__ import annotations

from typing import Final

from analysis.declarations.evaluation import types as t
from analysis.declarations.evaluation.calls import Call, Callback
from analysis.declarations.evaluation.structure import signature_of
from analysis.graph.instances import SOMETIME, Site
from analysis.graph.values import OUTSIDE, Array, Closure, Declared, Obj, Vague, Value, Var
from analysis.inference.declared.program_types import ProgramTypes, VarHandle, required_parameters
from analysis.inference.declared.values import DeclaredValues
from analysis.refinement.havoc import UNKNOWN_EFFECT, Effects

_DEPTH: Final = 6  # objects within an argument: routes, their children, and a handler in each

# Another overload that an unknown argument might select, and what that expects in this place.
Expectation = tuple[Call, t.Type | None]


class ContextualTyping:
    """Walks the arguments of one call beside the types that are expected of them."""

    def __init__(
        self, values: DeclaredValues, effects: Effects, site: Site, timing: str, is_trusted: bool
    ) -> None:
        self._values = values
        self._evaluator = values.evaluator
        self._graph = values.context.graph
        self._effects = effects
        self._site = site
        self._timing = timing
        self._is_trusted = is_trusted  # it does not keep or change the objects that it is given
        self._callbacks: dict[Value, Site] = {}
        self._seen: set[Value] = set()
        self._has_function: dict[Var, bool] = {}
        self.has_inferred_function = False  # a type argument holds one, as that of `memo(Row)` does

    def restart(self) -> None:
        self._seen.clear()
        self._has_function.clear()

    def visit(
        self, call: Call, view: ProgramTypes, var: Var, expected: t.Type | None, rivals: list[Expectation]
    ) -> None:
        position = _Position(call, view, expected, None, False, 0)
        position.rivals = rivals
        self._visit(position, var)

    def _visit(self, position: _Position, var: Var) -> None:
        expected = position.expected
        members = [] if expected is None else t.members_of(self._evaluator.force(expected))
        cells = [each.var for each in members if isinstance(each, VarHandle) and each.is_cell]
        for value in list(var.values):
            position.may_be_other = var.holds(OUTSIDE)
            if not (isinstance(value, Obj) and self._take(position, value)):
                for cell in cells:  # `setUser(user)`
                    self._graph.add(cell, value)

    def _take(self, position: _Position, value: Obj) -> bool:
        """Returns whether it is a callback."""
        if isinstance(value, Declared) or isinstance(value, Vague):
            self._hand_over(value)
            return False
        if value.kind == "function":
            return self._take_function(position, value)
        self._hand_over(value)
        if value.prototype_of is not None:
            self._may_extend(position, value)
        if position.expected is not None and position.depth < _DEPTH and value not in self._seen:
            self._seen.add(value)
            if isinstance(value, Array):
                self._visit_items(position, position.expected, value)
            elif value.maker is None and not value.is_lazy:
                self._visit_fields(position, position.expected, value)
        return False

    def _hand_over(self, value: Obj) -> None:
        """The callee may do anything with it."""
        if value.kind == "function" or not self._is_trusted:
            self._values.context.escapes.escape(value)
            self._effects.record_call(self._site, UNKNOWN_EFFECT, 0)

    def _may_extend(self, position: _Position, value: Obj) -> None:
        """A helper that is handed a function or a prototype, as `mixin(app, proto)` is, is likely to add to
        it.
        """
        if position.depth == 0 and not self._is_trusted:
            self._values.context.rows.open(value, OUTSIDE)

    def _visit_items(self, position: _Position, expected: t.Type, array: Array) -> None:
        count = len(array.items) if array.tail is None else -1
        for at, item in enumerate(array.items if array.tail is None else [array.elements]):
            if self._holds_function(item, position.depth):
                self._visit(position.inner(position.call.expected_element(expected, at, count)), item)

    def _visit_fields(self, position: _Position, expected: t.Type, holder: Obj) -> None:
        fields = [field for field in holder.fields.values() if self._is_worth_visit(field, position.depth)]
        if fields:
            inner = position.inner(None)
            inner.holder = holder
            inner.marked = expected if position.call.this_type(expected) is not None else position.marked
            for field in fields:
                inner.expected = position.call.expected_property(expected, field.name)
                self._visit(inner, field)

    def _is_worth_visit(self, field: Var, depth: int) -> bool:
        """An argument's own fields may be kept as they are, as the `value` of a context's provider is."""
        is_kept = depth == 0 and any(each.is_obj and not isinstance(each, Declared) for each in field.values)
        return is_kept or self._holds_function(field, depth)

    def _holds_function(self, var: Var, depth: int) -> bool:
        """At any depth. Plain data, such as most of a schema, needs no expected type."""
        if var not in self._has_function:
            self._has_function[var] = False
            self._has_function[var] = depth < _DEPTH and any(
                value.kind == "function"
                or any(self._holds_function(each, depth + 1) for each in _parts(value))
                for value in var.values
                if isinstance(value, Obj) and not isinstance(value, Declared)
            )
        return self._has_function[var]

    def _take_function(self, position: _Position, function: Obj) -> bool:
        expected = position.expected
        is_class = isinstance(function, Closure) and function.template.kind == "class"
        callback = None
        if expected is not None and not is_class:
            callback = position.call.callback(expected, required_parameters(function))
        if callback is None and position.marked is None:
            self._hand_over(function)
            self._may_extend(position, function)
            return False
        site = self._call_back(position, function, callback)
        result = position.view.of_var(site.result)
        if position.is_inferred or (expected is not None and expected.is_generic):
            self.has_inferred_function = True
            self._hand_over(function)
        parameters = [t.Element(t.ANY) for _ in site.arguments]
        if callback is not None:
            parameters = self._evaluator.parameters(callback.signature).elements[: len(site.arguments)]
            if callback.result.has_variables:
                position.call.infer_from(result, callback.result)
            if (
                callback.result is not t.VOID
                and position.depth < _DEPTH
                and self._holds_function(site.result, position.depth)
            ):
                self._visit(position.inner(callback.result), site.result)
        position.view.called[function] = signature_of(parameters, result)
        return callback is not None

    def _call_back(self, position: _Position, function: Obj, callback: Callback | None) -> Site:
        """Calls it once. A later look, with sharper types, adds to the arguments of that call."""
        graph, site = self._graph, self._callbacks.get(function)
        count = 0 if callback is None else self._evaluator.parameters(callback.signature).fixed
        if isinstance(function, Closure):
            template = function.template
            takes_all = template.rest is not None or template.arguments >= 0
            count = max(count if takes_all else 0, len(template.parameters))
        arguments = [Var() for _ in range(count)] if site is None else site.arguments
        for at, var in enumerate(arguments):
            type = None if callback is None else self._evaluator.parameter_type(callback.signature, at)
            if type is not None and self._is_disputed(position, function, at, type):
                type = None
            self._values.produce(type or t.UNRESOLVED, var, OUTSIDE)
            if not var.values:
                graph.add(var, OUTSIDE)
        if site is None:
            receiver = self._receiver(position, function, callback)
            sites, callee = self._values.context.sites, graph.only(function)
            if position.may_be_other:
                graph.add(callee, OUTSIDE)
            site = self._callbacks[function] = sites.derive(self._site, callee, arguments, self._timing)
            site.further, site.receiver = graph.only(OUTSIDE), receiver or site.receiver
            if self._timing == SOMETIME:
                self._effects.record_call(self._site, UNKNOWN_EFFECT, 0)
        graph.catch_up()
        return site

    def _is_disputed(self, position: _Position, function: Obj, at: int, type: t.Type) -> bool:
        """In `_.filter(rows, (row) => …)` with unknown rows, just one overload makes `row` a string."""
        for call, expected in position.rivals:
            callback = None if expected is None else call.callback(expected, required_parameters(function))
            other = None if callback is None else self._evaluator.parameter_type(callback.signature, at)
            if other is not None and _is_primitive(type) and other is not type:
                return True
        return False

    def _receiver(self, position: _Position, function: Obj, callback: Callback | None) -> Var | None:
        if isinstance(function, Closure) and function.template.this < 0:
            return None
        type = None if callback is None else callback.this
        if type is None and position.marked is not None:
            type = position.call.this_type(position.marked)
        receiver = Var()
        if type is not None and not t.is_nullish(type):
            self._values.produce(type, receiver, OUTSIDE)
        elif position.holder is not None:
            self._graph.add(receiver, position.holder)
        if position.holder is not None:  # a framework adds to the `this` of the methods in its options
            self._graph.add(receiver, OUTSIDE)
        return receiver if receiver.values else None


class _Position:
    """A place within an argument."""

    def __init__(
        self,
        call: Call,
        view: ProgramTypes,
        expected: t.Type | None,
        marked: t.Type | None,
        is_inferred: bool,
        depth: int,
    ) -> None:
        self.call = call
        self.view = view
        self.expected = expected
        self.marked = marked  # the nearest expected type around it that has a `ThisType`
        self.is_inferred = is_inferred  # it lies within what a type parameter stands for
        self.depth = depth
        self.rivals: list[Expectation] = []
        self.holder: Obj | None = None  # the object that it is a field of
        self.may_be_other = False  # code out of view may have put another value there

    def inner(self, expected: t.Type | None) -> _Position:
        is_inferred = self.is_inferred or (self.expected is not None and self.expected.is_generic)
        return _Position(self.call, self.view, expected, self.marked, is_inferred, self.depth + 1)


def _is_primitive(type: t.Type) -> bool:
    return type is t.STRING or type is t.NUMBER


def _parts(value: Obj) -> list[Var]:
    if isinstance(value, Array):
        return [value.elements]
    return [] if value.maker is not None or value.is_lazy else list(value.fields.values())
