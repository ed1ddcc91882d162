"""The value of a declared class: its constructors, its `prototype` and its statics."""

from __future__ import annotations

from analysis.declarations.basics import ANY, array_of
from analysis.declarations.binding.names import shapes_of
from analysis.declarations.binding.substitution import Substitution
from analysis.declarations.model import (
    Interface,
    Member,
    Namespace,
    Parameter,
    Reference,
    Shape,
    Signature,
    Type,
    TypeOf,
)


def complete_class(statics: Shape, instance: Interface, base: Type | None, scope: Namespace) -> None:
    """Adds to the statics and constructors that are written all that is implied or inherited."""
    inherited = shapes_of(TypeOf(base.names, base.scope)) if isinstance(base, Reference) else []
    if not statics.constructs:
        statics.constructs = _implied_constructors(base, inherited, scope)
    own: list[Type] = [Reference([parameter.name], [], scope) for parameter in instance.type_parameters]
    for constructor in statics.constructs:
        constructor.is_method = True
        constructor.type_parameters = instance.type_parameters
        constructor.result = Reference([instance.name], own, scope)
    prototype = Reference([instance.name], [ANY for _ in own], scope)
    statics.members["prototype"] = Member("prototype", prototype, instance.place)
    for shape in inherited:
        for name, member in shape.members.items():
            statics.members.setdefault(name, member)


def _implied_constructors(base: Type | None, inherited: list[Shape], scope: Namespace) -> list[Signature]:
    if base is None:
        return [Signature([], [], ANY)]
    arguments = base.arguments if isinstance(base, Reference) else []
    found = [_inherit(constructor, arguments) for shape in inherited for constructor in shape.constructs]
    return found or [Signature([], [Parameter("args", array_of(ANY, scope), False, True)], ANY)]


def _inherit(constructor: Signature, arguments: list[Type]) -> Signature:
    substitution = Substitution({})
    for number, parameter in enumerate(constructor.type_parameters):
        default = substitution.type(parameter.default or ANY)
        substitution.bindings[parameter.name] = arguments[number] if number < len(arguments) else default
    inherited = Signature([], substitution.parameters(constructor.parameters), ANY)
    inherited.doc = constructor.doc
    return inherited
