"""Whether a declared function really refuses an argument. Typings forbid much that JavaScript converts."""

from __future__ import annotations

from typing import Final

from analysis.declarations import printing
from analysis.declarations.binding import names
from analysis.declarations.evaluation.factory import is_bundled
from analysis.declarations.model import Alias, Keyword, Parameter, Reference, Shape, Signature, Type, Union
from analysis.faults.fault import Fault
from analysis.faults.needs import DECLARED
from analysis.graph.instances import Site
from analysis.graph.values import NUMBER, STRING, UNDEFINED, Array, Declared, Obj, Value
from analysis.inference.declared.calls import signatures_of
from analysis.inference.declared.matching import NO, Matcher, element_type, parameter_at, required_count
from analysis.inference.objects.promises import is_promise
from analysis.inference.solver import Solver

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
        signatures = signatures_of(callee, site.kind != "call")[0]
        refusals = [_refusal(solver, site, callee, signature) for signature in signatures]
        if min(refusals) < 0 or (callee.is_bundled and _is_tolerant(callee.label)):
            return None
        position = max(refusals)
        parameter = parameter_at(signatures[refusals.index(position)], position)
        assert parameter is not None
        given = site.arguments[position].values if position < len(site.arguments) else [UNDEFINED]
        expected = element_type(parameter)
        fault = _refused(site, position, given, parameter.name, printing.show(expected))
        fault.expects_function = printing.is_function_type(expected)
    return fault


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


def _is_tolerant(label: str) -> bool:
    """An entry that ends with a dot stands for all of an interface's methods."""
    interface = label.rpartition(".")[0] + "."
    return label in _TOLERANT or interface in _TOLERANT or label.startswith(_TOLERANT_STEMS)


def _refusal(solver: Solver, site: Site, callee: Declared, signature: Signature) -> int:
    """The position of the first argument that the signature can't work with, or -1."""
    matcher = Matcher(solver.declared, signature.type_parameters)
    for position, var in enumerate(site.arguments):
        parameter = parameter_at(signature, position)
        if parameter is None or not var.values or matcher.argument_fits(var, parameter)[1] != NO:
            continue
        is_skipped = position > 0 and all(value.kind == "null" for value in var.values)
        if is_skipped and _converts(matcher, parameter):
            continue
        if all(_is_refused(solver, matcher, value, parameter, callee) for value in var.values):
            return position
    if site.further is not None or not callee.label:  # a handler in a property may take fewer
        return -1
    for position in range(len(site.arguments), required_count(signature)):
        parameter = signature.parameters[position]
        is_essential = _is_essential(matcher, parameter, position)
        if is_essential and not _admits_nothing(element_type(parameter), signature):
            return position
    return -1


def _admits_nothing(type: Type, signature: Signature) -> bool:
    if isinstance(type, Union):
        return any(_admits_nothing(part, signature) for part in type.parts)
    if isinstance(type, Reference):
        entity = names.resolve(type)
        is_free = any(
            each.name == type.head and each.constraint is None for each in signature.type_parameters
        )
        is_alias = entity is not None and isinstance(entity.type, Alias) and not is_bundled(entity.place)
        return is_free or is_alias or (entity is None and not signature.type_parameters)
    return isinstance(type, Keyword) and type.name in ("any", "void", "undefined")


def _is_essential(matcher: Matcher, parameter: Parameter, position: int) -> bool:
    """A number that is left out is mostly 0, and a later string mostly has a default too."""
    if matcher.fits(NUMBER, parameter.type) != NO and matcher.fits(STRING, parameter.type) == NO:
        return False
    return position == 0 or not _converts(matcher, parameter)


def _converts(matcher: Matcher, parameter: Parameter) -> bool:
    return any(matcher.fits(value, element_type(parameter)) != NO for value in (STRING, NUMBER))


def _is_refused(
    solver: Solver, matcher: Matcher, value: Value, parameter: Parameter, callee: Declared
) -> bool:
    if value.is_nothing:
        is_feature_test = value.kind == "null" and callee.label.endswith("EventListener")
        return not (value.is_weak or parameter.optional or is_feature_test)
    if is_promise(value):
        return True
    wanted = element_type(parameter)
    if _converts(matcher, parameter):
        return _has_no_text(solver, value) and not _takes_rows(wanted)
    if isinstance(value, Obj):  # structure is matched loosely, so only a function is surely wanted
        return value.kind != "function" and _takes_functions(wanted) and not _takes_rows(wanted)
    return not parameter.optional and not callee.label.startswith("ObjectConstructor.")


def _has_no_text(solver: Solver, value: Value) -> bool:
    """Is it an object that would turn into "[object Object]", or a function?"""
    if not isinstance(value, Obj) or isinstance(value, (Declared, Array)):
        return False
    has_own_text = any(field.member is None for field in solver.rows.find(value, "toString"))
    return not (has_own_text or value.has_own_prototype or value.rest is not None)


def _bodies(type: Type) -> list[Shape]:
    parts = type.parts if isinstance(type, Union) else [type]
    return [shape for part in parts for shape in names.shapes_of(part)]


def _takes_functions(type: Type) -> bool:
    return any(len(shape.calls) > 0 for shape in _bodies(type))


def _takes_rows(type: Type) -> bool:
    """Would a plain object do: a bag of options, or one with a few members?"""
    for shape in _bodies(type):
        required = [member for member in shape.members.values() if not member.optional]
        if not shape.calls and len(required) <= _MEMBERS_OF_A_BAG:
            return True
    return False
