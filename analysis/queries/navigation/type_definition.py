"""Where the type of a value is defined: its class, its declared type, or the literal that makes it."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Span
from analysis.base.watchdog import WATCHDOG
from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.binding.bundle import is_bundled
from analysis.graph.values import Array, Declared, Exports, Obj, Value
from analysis.inference.annotations import annotated_signature
from analysis.inference.objects.promises import result_of
from analysis.ir.constraints import Annotate
from analysis.ir.templates import Template
from analysis.queries.cursor import target_at, values_at
from analysis.queries.declared import declaration_of
from analysis.queries.definition import definitions
from analysis.queries.file_values import FileValues
from analysis.queries.navigation.functions import closures_in, name_span
from analysis.tracing.registers import source_of

_MOST_PLACES: Final = 50  # an editor lists them all


def type_definitions(file_values: FileValues, offset: int) -> list[Span]:
    target = target_at(file_values, offset)
    if target is None or target.register < 0:
        return []
    stated = _named_in(_stated_type(target.template, target.register))
    values = values_at(file_values, target)
    if target.entry is not None and target.entry.kind == "get":
        getters = [closure.template for closure in closures_in(values)]
        values = [value for getter in getters for value in file_values.values(getter, getter.result)]
    spans = stated or [span for value in _unwrapped(values) for span in _defining(value)]
    if not spans and any(value.kind == "function" for value in values):  # a library's, which is its own type
        return definitions(file_values, offset)
    return list(dict.fromkeys([span for span in spans if span.path]))[:_MOST_PLACES]


def _unwrapped(values: list[Value]) -> list[Value]:
    """Of `User[]` or `Promise<User>` it is the user that one wants to see."""
    pending, seen = list(values), set(values)
    found: list[Value] = []
    for value in pending:
        WATCHDOG.step()
        inner = value.elements if isinstance(value, Array) else result_of(value)
        objects: list[Value] = (
            [] if inner is None else [each for each in inner.values if isinstance(each, Obj)]
        )
        pending += [each for each in objects if each not in seen]
        seen.update(objects)
        found += [] if objects else [value]
    return found


def _defining(value: Value) -> list[Span]:
    if not isinstance(value, Obj) or isinstance(value, Array):
        return []
    if isinstance(value, Declared):
        place = declaration_of(value).place
        return [] if place is None else [_span(place)]
    if isinstance(value, Exports):
        return [Span(value.instance.template.module.path, 0, 0)]
    if value.kind == "function":
        return [name_span(closure.template) for closure in closures_in([value])]
    made_by = [value.maker, value.prototype_of]
    made_by += [each.prototype_of for each in value.prototypes if isinstance(each, Obj)]
    for constructor in made_by:
        if constructor is not None:
            return [name_span(constructor.template)]
    if value.site is None or value.owner is None:
        return []
    module = value.owner.template.module
    start = max(0, value.site.start - module.prefix)
    return [Span(module.path, start, start + 1)]


def _stated_type(template: Template, register: int) -> model.Type | None:
    """What a parameter's JSDoc or annotation says. An alias leaves no trace on the values."""
    for definition in template.definitions(register):
        if isinstance(definition, Annotate):
            return template.module.annotated_types.get(definition.annotation)
    owner, source = source_of(template, register)
    for position, parameter in enumerate(owner.parameters):
        if source in (parameter.register, parameter.bound):
            return annotated_signature(owner).parameters[position]
    return None


def _named_in(type: model.Type | None) -> list[Span]:
    """The project's and its packages' types. The language's own are found through the values."""
    if isinstance(type, (model.Union, model.Intersection)):
        return [span for part in type.parts for span in _named_in(part)]
    if not isinstance(type, model.Reference):
        return []
    entity = names.resolve(type)
    declared = None if entity is None else entity.type
    if declared is None or is_bundled(declared.place):
        return [span for argument in type.arguments for span in _named_in(argument)]
    return [_span(declared.place)]


def _span(place: model.Place) -> Span:
    return Span(place.path, place.start, place.end)
