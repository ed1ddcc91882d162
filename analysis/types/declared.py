"""All that the readers of types need to know of values that typings declare."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.graph.values import Array, Declared, Value, Var
from analysis.inference.declared.calls import signatures_of
from analysis.inference.objects.promises import result_of
from analysis.types import tree
from analysis.types.primitives import widened
from analysis.types.written import Written

# Gives the type of the program's own values, which a type argument may stand for, at a depth.
Read = Callable[[list[Value], int], tree.Type]

_TYPE_ARGUMENTS: Final = 3


def interface_name(value: Declared) -> str:
    """Objects of one interface show as one type. Anything else has no such name."""
    return value.interface.name if value.interface is not None and value.kind == "object" else ""


def is_plain_function(value: Declared) -> bool:
    """Is it shown by its signatures, not by the name of a callable interface?"""
    return value.kind == "function" and value.interface is None


def type_of(alike: list[Declared], read: Read, depth: int, is_deepest: bool) -> tree.Type:
    """Of one value, or of several with one `interface_name`. The deepest types show no parts."""
    value, interface = alike[0], alike[0].interface
    if interface is not None:
        is_iterator = "Generator" in interface.name or "Iterator" in interface.name
        parameters = interface.type_parameters[: 1 if is_iterator else _TYPE_ARGUMENTS]
        arguments = [
            read(
                [held for each in alike for held in each.facets[0].bindings[parameter.name].values], depth + 1
            )
            for parameter in ([] if is_deepest or value.kind != "object" else parameters)
            if parameter.default is None or parameter.name == "T"
        ]
        home = tree.Home(interface.place.path, interface.place.start, False)
        return tree.Named(interface.name, tuple(arguments), home)
    if value.namespace is not None and value.kind == "object":
        return tree.TypeOf(value.label)
    if not value.facets:
        return tree.Keyword("object")
    if is_deepest:
        return tree.FUNCTION if value.kind == "function" else tree.Record((tree.MORE_MEMBERS,))
    of_receiver = [] if value.method_of is None else value.method_of.type_parameters
    bindings = {parameter.name: Var() for parameter in of_receiver} | value.facets[0].bindings
    return _written(bindings, read, depth + 2).type(value.facets[0].shape)


def own_signatures(function: Declared, receivers: list[Value], read: Read) -> list[tree.Function]:
    """For a hover: its call signatures, or else those for `new`, as they are on the receiver."""
    shape, written = function.facets[0].shape, _written(_bindings(function, receivers), read, 1)
    return [written.signature(each) for each in shape.calls or shape.constructs]


def call_signatures(
    function: Declared, receivers: list[Value], read: Read, is_new: bool
) -> list[tree.Function]:
    """Those that a call chooses from."""
    written = _written(_bindings(function, receivers), read, 1)
    return [written.signature(each) for each in signatures_of(function, is_new)[0]]


def doc_of(function: Declared) -> str:
    return next((call.doc for facet in function.facets for call in facet.shape.calls if call.doc), "")


def rejections_of(value: Declared) -> list[Value]:
    """What it rejects with, if it is a promise."""
    return [] if value.rejections is None or result_of(value) is None else value.rejections.values


def _bindings(function: Declared, receivers: list[Value]) -> dict[str, Var]:
    bindings = dict(function.facets[0].bindings)
    for receiver in receivers[:1]:
        if isinstance(receiver, Array):
            bindings["T"] = receiver.elements
        for facet in receiver.facets if isinstance(receiver, Declared) else []:
            if facet.interface is function.method_of:
                bindings.update(facet.bindings)
    return bindings


def _written(bindings: dict[str, Var], read: Read, depth: int) -> Written:
    return Written(lambda name: read(widened(bindings[name].values), depth) if name in bindings else None)
