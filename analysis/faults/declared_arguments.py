"""Whether a declared function really refuses an argument. Typings forbid much that JavaScript converts."""

from __future__ import annotations

from typing import Final

from analysis.declarations.evaluation import types as t
from analysis.declarations.evaluation.structure import Signature
from analysis.faults.fault import Fault
from analysis.faults.needs import DECLARED
from analysis.graph.instances import Site
from analysis.graph.values import OUTSIDE, UNDEFINED, Array, Declared, Obj, Value
from analysis.inference.objects.promises import is_promise
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call, Constant
from analysis.tracing.registers import sole_definition

# Declared with a required parameter, but often and harmlessly called with nothing or anything.
_TOLERANT: Final = (
    "Function.", "Object.", "Array.indexOf", "Array.includes", "Array.concat", "Array.join", "Array.fill",
    "Array.splice", "Array.slice", "Array.sort", "RegExp.", "isNaN", "isFinite", "parseInt", "parseFloat",
    "Promise.", "ArrayConstructor", "DateConstructor", "DateConstructor.", "JSON.stringify",
    "ObjectConstructor.freeze", "ErrorConstructor", "Console.", "String.split",
)  # fmt: skip
_TOLERANT_STEMS: Final = ("clear", "cancel", "assert")
_MEMBERS_OF_A_BAG: Final = 2  # that are required. An interface with more is a class in all but name.
_NEED_THIS: Final = ("Array.", "String.", "Object.hasOwnProperty")
_NO_LISTS: Final = ("string", "number", "boolean", "function")


def refused_argument(solver: Solver, site: Site) -> Fault | None:
    callees = [value for value in site.callee.values if not value.is_weak]
    if len(callees) != len(site.misfits):
        return None
    fault: Fault | None = None
    for callee in site.misfits:
        if (
            (callee.is_bundled and _is_tolerant(callee.label))
            or _is_handler(site, callee)
            or _may_be_misdescribed(site, callee)
        ):
            return None
        overloads = [_Overload(solver, site, callee, each) for each in callee.signatures(site.kind != "call")]
        refusals = [overload.first_refused() for overload in overloads]
        if min(refusals) < 0 or (not callee.is_bundled and _outnumbers(solver, site, callee)):
            return None
        fault = overloads[refusals.index(max(refusals))].fault(max(refusals))
    return fault


def _outnumbers(solver: Solver, site: Site, callee: Declared) -> bool:
    """Typings spell out `all(a, done)` and `all(a, b, done)`, and stop short of `all(a, b, c, done)`."""
    lists = [solver.declared.evaluator.parameters(each) for each in callee.signatures(site.kind != "call")]
    return len(lists) > 1 and all(not each.has_rest and each.fixed < len(site.arguments) for each in lists)


def refused_forwarding(site: Site, forwarded: Site) -> Fault | None:
    """`apply` needs a list of arguments, and the methods of arrays and strings need a `this`."""
    callees = forwarded.callee.values
    needs_this = all(isinstance(each, Declared) and each.label.startswith(_NEED_THIS) for each in callees)
    this = site.arguments[0].values if site.arguments else []
    if needs_this and this and all(each.is_nothing for each in this):
        return _refused(site, 0, this, "this", "an object")
    listed = site.arguments[1].values if site.method == "apply" and len(site.arguments) > 1 else []
    if listed and all(each.kind in _NO_LISTS for each in listed):
        return _refused(site, 1, listed, "arguments", "an array")
    return None


def _refused(site: Site, position: int, given: list[Value], name: str, expected: str) -> Fault:
    fault = Fault(site.instance, site.constraint, -1, DECLARED, given)
    fault.name, fault.expected = name, expected
    return fault.at_argument(site, position)


def _is_handler(site: Site, callee: Declared) -> bool:
    """`script.onload(0, 1)` calls whatever the program has put in place of the null."""
    return callee.method_of is None and any(each.kind == "null" for each in site.callee.values)


def _may_be_misdescribed(site: Site, callee: Declared) -> bool:
    """`@param {(text: string) => void} send` may lag behind the function that callers pass."""
    return not callee.label and OUTSIDE in site.callee.values and not site.instance.template.module.is_typed


def _is_tolerant(label: str) -> bool:
    """An entry that ends with a dot stands for all of an interface's methods."""
    interface = label.rpartition(".")[0] + "."
    return label in _TOLERANT or interface in _TOLERANT or label.startswith(_TOLERANT_STEMS)


class _Overload:
    """One signature, with the type arguments that a call gives it."""

    def __init__(self, solver: Solver, site: Site, callee: Declared, signature: Signature) -> None:
        self._solver = solver
        self._evaluator = solver.declared.evaluator
        self._site = site
        self._callee = callee
        self._view = solver.declared.values.new_view()
        self._call = self._evaluator.call(signature)
        self._call.infer_arguments([self._view.of_var(var) for var in site.arguments])
        self._parameters = self._evaluator.parameters(self._call.instantiated())

    def first_refused(self) -> int:
        """The position of the first argument that it can't work with, or -1."""
        site = self._site
        for position, var in enumerate(site.arguments):
            parameter = self._parameter(position)
            if parameter is not None and var.values and self._is_refused(var.values, parameter, position):
                return position
        if site.further is not None or not self._callee.label:  # a handler in a property may take fewer
            return -1
        if not self._callee.is_bundled and (site.kind != "call" or len(self._callee.calls) > 1):
            return -1  # packages' typings often leave out the shortest way to call
        for position in range(len(site.arguments), min(self._parameters.required, self._parameters.fixed)):
            type = self._parameters.elements[position].type
            if self._is_essential(type, position) and not self._admits(t.UNDEFINED, type):
                return position
        return -1

    def fault(self, position: int) -> Fault:
        site, parameter = self._site, self._parameter(position)
        assert parameter is not None
        given = site.arguments[position].values if position < len(site.arguments) else [UNDEFINED]
        type = self._evaluator.force(parameter.type)
        fault = _refused(site, position, given, parameter.label, self._evaluator.show(type))
        wanted = [each for each in t.members_of(type) if not t.is_nullish(each)]
        fault.expects_function = all(self._is_function(each) for each in wanted)
        return fault

    def _parameter(self, position: int) -> t.Element | None:
        elements, fixed = self._parameters.elements, self._parameters.fixed
        if position < fixed:
            return elements[position]
        return elements[fixed] if len(elements) == fixed + 1 and elements[fixed].kind == t.REST else None

    def _admits(self, given: t.Type, wanted: t.Type) -> bool:
        return self._evaluator.assignable(given, wanted) != t.NO

    def _converts(self, type: t.Type) -> bool:
        return self._admits(t.STRING, type) or self._admits(t.NUMBER, type)

    def _is_essential(self, type: t.Type, position: int) -> bool:
        """A number that is left out is mostly 0, and a later string mostly has a default too."""
        if not self._callee.is_bundled and (self._admits(t.EMPTY, type) or self._is_options(type)):
            return False  # `deleteMany()`: where a bag of options is due, packages take nothing for `{}`
        if not self._callee.is_bundled and self._reports_completion(type):
            return False  # `session.destroy()`: packages seldom insist on it, whatever their typings say
        if self._admits(t.NUMBER, type) and not self._admits(t.STRING, type):
            return False
        return position == 0 or not self._converts(type)

    def _is_options(self, type: t.Type) -> bool:
        """A bag in which half of the members or more are optional."""
        type = self._evaluator.expand(type)
        names = self._evaluator.property_names(type) if self._is_bag(type) else []
        members = [self._evaluator.declaration(type, name) for name in names]
        return 2 * len([each for each in members if each and each.optional]) >= len(names) > 0

    def _reports_completion(self, type: t.Type) -> bool:
        """Is it a callback in Node's style, whose first parameter is an error?"""
        functions = [each for each in t.members_of(self._evaluator.expand(type)) if _is_object(each)]
        for signature in [signature for each in functions for signature in self._evaluator.signatures(each)]:
            parameters = self._evaluator.parameters(signature).elements
            if parameters and parameters[0].label in ("err", "error"):
                return True
        return False

    def _is_refused(self, values: list[Value], parameter: t.Element, position: int) -> bool:
        if any(self._admits(self._view.of_value(value), parameter.type) for value in values):
            return False
        is_skipped = position > 0 and all(value.kind == "null" for value in values)
        is_passed_over = position + 1 < len(self._site.arguments) and all(
            v.kind == "undefined" for v in values
        )
        # `createReadStream(undefined, { fd })`
        takes_options = is_passed_over and any(
            each.kind == "object" for each in self._site.arguments[-1].values
        )
        is_excused = is_skipped or takes_options or (is_passed_over and not self._callee.is_bundled)
        if is_excused and self._converts(parameter.type):
            return False
        if not self._callee.is_bundled and self._is_null_for_unused(position):
            return False
        is_left_out = all(value.is_nothing for value in values)
        if is_left_out and not self._callee.is_bundled and self._reports_completion(parameter.type):
            return False
        return all(self._fails(value, parameter.type, parameter.kind == t.OPTIONAL) for value in values)

    def _is_null_for_unused(self, position: int) -> bool:
        """`new Channel(null, response)`: whoever writes that knows what the package can do without."""
        site, call = self._site, self._site.constraint
        if not isinstance(call, Call) or site.outer is not None or position + 1 >= len(call.arguments):
            return False
        written = sole_definition(site.instance.template, call.arguments[position])
        return isinstance(written, Constant) and written.kind == "null" and site.kind == "new"

    def _fails(self, value: Value, wanted: t.Type, is_optional: bool) -> bool:
        label = self._callee.label
        if value.is_nothing:
            is_feature_test = value.kind == "null" and label.endswith("EventListener")
            is_callback = not label  # `done(null, rows)`, though JSDoc seldom says that either may be null
            return not (value.is_weak or is_optional or is_feature_test or is_callback)
        if is_promise(value):
            return True
        members = t.members_of(self._evaluator.expand(wanted))
        takes_rows = any(self._is_bag(each) for each in members)
        if self._converts(wanted):
            return _has_no_text(self._solver, value) and not takes_rows
        if value.kind == "string" and not self._callee.is_bundled and any(self._is_table(e) for e in members):
            return False  # `helpers.message("too long")`: one text often stands for a table of them
        if isinstance(value, Obj) and is_optional and not self._callee.is_bundled:
            return (
                False  # `parse(text, options)`: packages let a later argument move up, whatever typings say
            )
        if isinstance(value, Obj):  # structure is matched loosely, so only a function is surely wanted
            return (
                value.kind != "function"
                and any(self._is_function(each) for each in members)
                and not takes_rows
            )
        return not is_optional and not label.startswith("ObjectConstructor.")

    def _is_function(self, type: t.Type) -> bool:
        return _is_object(type) and len(self._evaluator.signatures(type)) > 0

    def _is_table(self, type: t.Type) -> bool:
        indexes = self._evaluator.indexes(type) if _is_object(type) else []
        return any(each.key is t.STRING and self._admits(t.STRING, each.type) for each in indexes)

    def _is_bag(self, type: t.Type) -> bool:
        """Would a plain object do: a bag of options, or one with a few members?"""
        if not _is_object(type) or self._is_function(type):
            return False
        members = [self._evaluator.declaration(type, name) for name in self._evaluator.property_names(type)]
        return len([each for each in members if each is not None and not each.optional]) <= _MEMBERS_OF_A_BAG


def _is_object(type: t.Type) -> bool:
    return isinstance(type, t.ObjectType) or isinstance(type, t.Intersection)


def _has_no_text(solver: Solver, value: Value) -> bool:
    """Is it an object that would turn into "[object Object]", or a function?"""
    if not isinstance(value, Obj) or isinstance(value, (Declared, Array)):
        return False
    has_own_text = any(field.member is None for field in solver.rows.find(value, "toString"))
    return not (has_own_text or value.has_own_prototype or value.rest is not None)
