"""Prints sets of values as types."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from typing import Final

from analysis.arrows import composition
from analysis.arrows.library import Arrow
from analysis.declarations import printing
from analysis.display import requirements
from analysis.inference.constraints import Constraint
from analysis.inference.promises import result_of
from analysis.inference.solver import Solver
from analysis.inference.templates import Template
from analysis.inference.values import (
    ABSENT,
    OUTSIDE,
    STRING,
    Accessor,
    Array,
    Closure,
    Declared,
    Exports,
    Obj,
    Vague,
    Value,
    Var,
)

_ORDER: Final = ("string", "number", "bigint", "boolean", "symbol")
_TAG_NAMES: Final = ("kind", "type", "tag", "op", "status")
_WORD: Final = re.compile(r"[\w$:./-]{1,24}")
_IDENTIFIER: Final = re.compile(r"[#\w$]+")
# How much a hover shows before it cuts short: these keep it within a screen.
_LITERALS: Final = 6
_ALTERNATIVES: Final = 4
_MEMBERS: Final = (12, 6, 3)  # by depth


class Printer:
    """`values_of` gives what a register holds in all instances of its template."""

    def __init__(
        self, solver: Solver, values_of: Callable[[Template, int], list[Value]], keeps_tags: bool = False
    ) -> None:
        self._solver = solver
        self._keeps_tags = keeps_tags  # a parameter's one literal tells overloads apart
        self._values_of = values_of
        self._open: list[Constraint | Value] = []  # being printed, so a recursive type ends
        self._recursive: dict[Constraint | Value, str] = {}
        self.definitions: dict[str, str] = {}  # of the recursive types that were named

    def show(self, values: list[Value], depth: int = 0, is_tag: bool = False) -> str:
        parts = self._parts(values, depth, is_tag)
        return " | ".join([f"({part})" if len(parts) > 1 and _is_arrow(part) else part for part in parts])

    def register(self, template: Template, register: int, depth: int = 0) -> str:
        """Its lower bounds where it has some, else what its upper bounds ask for."""
        values = self._values_of(template, register)
        if any([not (value.is_unknown or value.is_nothing or isinstance(value, Vague)) for value in values]):
            return self.show(values, depth, self._keeps_tags)
        asked = requirements.show(
            self._solver, requirements.Requirements(self._solver).of(template, register), depth
        )
        is_declared_otherwise = any(
            [
                isinstance(value, Vague)
                and (value.kind == "function") != ("=>" in asked[:60] and asked[0] == "(")
                for value in values
            ]
        )
        if (
            asked == "unknown"
            or is_declared_otherwise
            or (values and not any([value.is_unknown for value in values]))
        ):
            return self.show(values, depth)
        nothing = [value for value in values if value.is_nothing and value is not ABSENT]
        return (
            f"({asked}) | {self.show(nothing)}"
            if nothing and _is_arrow(asked)
            else f"{asked} | {self.show(nothing)}"
            if nothing
            else asked
        )

    def _parts(self, values: list[Value], depth: int, is_tag: bool) -> list[str]:
        values = self._without_accessors(values)
        kinds = {value.kind for value in values if value is not ABSENT}
        parts: list[str] = []
        for kind in _ORDER:
            if kind in kinds:
                parts += _primitive([value for value in values if value.kind == kind], kind, is_tag)
        objects = self._objects([value for value in values if isinstance(value, Obj)], depth)
        parts += objects[:_ALTERNATIVES] + (["…"] if len(objects) > _ALTERNATIVES else [])
        is_unknown = any([value.is_unknown and (value is not OUTSIDE or not parts) for value in values])
        parts += [kind for kind in ("null", "undefined") if kind in kinds]
        if is_unknown:
            parts.append("unknown")
        return parts or ["undefined" if values else "unknown"]

    def _without_accessors(self, values: list[Value]) -> list[Value]:
        plain = [value for value in values if not isinstance(value, Accessor)]
        for value in values:
            if isinstance(value, Accessor) and value.is_getter:
                for getter in value.function.values:
                    if isinstance(getter, Closure):
                        plain += self._values_of(getter.template, getter.template.result)
        return list(dict.fromkeys(plain))

    def _objects(self, objects: list[Obj], depth: int) -> list[str]:
        parts: list[str] = []
        rows: dict[tuple[str, ...], list[Obj]] = {}
        declared: dict[str, list[Declared]] = {}
        arrays = [value for value in objects if isinstance(value, Array)]
        vague = [value for value in objects if isinstance(value, Vague)]
        objects = [value for value in objects if not isinstance(value, Vague)]
        parts += [each.name for each in vague if all([value.kind != each.kind for value in objects])]
        for value in objects:
            if isinstance(value, Declared) and value.interface is not None and value.kind == "object":
                declared.setdefault(value.interface.name, []).append(value)
            elif isinstance(value, Declared) or value.kind == "function" or isinstance(value, Exports):
                if len(parts) <= _ALTERNATIVES:
                    parts.append(self._single(value, depth))
            elif isinstance(value, Arrow):
                parts += composition.show(value)
            elif not isinstance(value, Array):
                name = class_name(value)
                if name:
                    parts.append(name)
                else:
                    rows.setdefault(_row_key(value), []).append(value)
        parts += [self._declared(alike, depth) for alike in declared.values()]
        groups = list(rows.values())
        if len(groups) > _ALTERNATIVES - 1 or (depth > 0 and len(groups) > 2):
            groups = [[value for group in groups for value in group]]
        parts += [self._row(group, depth, len(groups) > 1) for group in groups]
        if arrays:
            parts.append(self._array(arrays, depth))
        return list(dict.fromkeys(parts))

    def _single(self, value: Obj, depth: int) -> str:
        if isinstance(value, Closure):
            if value.template.kind == "class" or (value.name[:1].isupper() and value.template.this >= 0):
                return f"typeof {value.name}" if value.name else "class"
            if depth >= 2 or value in self._open:
                return "Function"
            self._open.append(value)
            text = (
                f"({self.parameters(value.template, depth + 1)}) => {self.result(value.template, depth + 1)}"
            )
            self._open.pop()
            return text
        if isinstance(value, Exports):
            return "{ " + ", ".join(_cut(list(value.instance.template.module.exports), _MEMBERS[0])) + " }"
        if not isinstance(value, Declared):
            return "Function"
        if value.interface is not None:
            return value.interface.name
        if value.namespace is not None and value.kind == "object":
            return f"typeof {value.label}"
        facet = value.facets[0] if value.facets else None
        return (
            "object"
            if facet is None
            else printing.show(facet.shape, self.substitution(facet.bindings, depth))
        )

    def substitution(self, bindings: dict[str, Var], depth: int) -> Callable[[str], str | None]:
        return lambda name: self.show(bindings[name].values, depth + 2) if name in bindings else None

    def _declared(self, alike: list[Declared], depth: int) -> str:
        interface = alike[0].interface
        assert interface is not None
        parameters = interface.type_parameters[
            : 1 if "Generator" in interface.name or "Iterator" in interface.name else 3
        ]
        parameters = [
            parameter for parameter in parameters if parameter.default is None or "T" == parameter.name
        ]
        if not parameters or depth > len(_MEMBERS):
            return interface.name
        arguments = [
            self.show(
                [v for each in alike for v in each.facets[0].bindings[parameter.name].values], depth + 1
            )
            for parameter in parameters
        ]
        return f"{interface.name}<{', '.join(arguments)}>"

    def _array(self, arrays: list[Array], depth: int) -> str:
        first = arrays[0]
        if depth > len(_MEMBERS) or first in self._open:
            return "unknown[]"
        self._open.append(first)
        items: list[str] = []
        if all([array.tail is None and len(array.items) == len(first.items) for array in arrays]):
            columns = [
                [v for array in arrays for v in array.items[at].values] for at in range(len(first.items))
            ]
            if len({tuple(sorted({value.kind for value in column})) for column in columns}) > 1:
                items = [self.show(column, depth + 1) for column in columns]
        elements = [value for array in arrays for value in array.elements.values]
        parts = [] if items else self._parts(_widened(elements), depth, False)
        self._open.pop()
        if items:
            return f"[{', '.join(items)}]"
        return f"{parts[0]}[]" if len(parts) == 1 and not _is_arrow(parts[0]) else f"({' | '.join(parts)})[]"

    def _row(self, alike: list[Obj], depth: int, has_siblings: bool) -> str:
        identity: Constraint | Value = alike[0].site or alike[0]
        if identity in self._open:
            return self._recursive.setdefault(identity, _recursive_name(alike[0]))
        fields: dict[str, list[Value]] = {}
        counts: dict[str, int] = {}
        for holder in alike:
            for name, values in _readable(holder).items():
                fields.setdefault(name, []).extend(values)
                counts[name] = counts.get(name, 0) + 1
        rest = [
            value
            for holder in alike
            if holder.rest is not None
            for value in holder.rest.values
            if not value.is_unknown
        ]
        if depth >= len(_MEMBERS):
            return "{ … }" if fields or rest else "{}"
        self._open.append(identity)
        shown = [
            f"{property_name(name)}{'?' if counts[name] < len(alike) else ''}: "
            + self.show(
                values, depth + 1, name in _TAG_NAMES or (has_siblings and name == next(iter(fields)))
            )
            for name, values in list(fields.items())[: _MEMBERS[depth]]
        ]
        shown += ["…"] if len(fields) > _MEMBERS[depth] else []
        shown += [f"[key: string]: {self.show(rest, depth + 1)}"] if rest else []
        shown += ["…"] if not shown and any([holder.rest is not None for holder in alike]) else []
        self._open.pop()
        text = "{ " + "; ".join(shown) + " }" if shown else "{}"
        if identity in self._recursive:
            self.definitions.setdefault(self._recursive[identity], text)
            return self._recursive[identity]
        return text

    def parameters(self, template: Template, depth: int) -> str:
        return ", ".join(self.parameter_list(template, depth))

    def parameter_list(self, template: Template, depth: int) -> list[str]:
        shown: list[str] = []
        for parameter in template.parameters:
            type = self.register(template, parameter.bound, depth)
            is_optional = parameter.has_default or type.endswith(" | undefined")
            name = (
                parameter.name
                if _IDENTIFIER.fullmatch(parameter.name)
                else "options"
                if parameter.name[0] == "{"
                else "items"
            )
            shown.append(f"{name}{'?' if is_optional else ''}: {type.removesuffix(' | undefined')}")
        if template.rest is not None:
            shown.append(f"...{template.rest.name}: {self.register(template, template.rest.register, depth)}")
        return shown

    def result(self, template: Template, depth: int) -> str:
        if template.is_generator:
            yields = self.show(self._values_of(template, template.yields), depth + 1)
            return f"{'AsyncGenerator' if template.is_async else 'Generator'}<{yields}>"
        values = self._values_of(template, template.result)
        if template.is_async:
            values = [v for value in values for v in _fulfilled(value)]
        instances = self._solver.instances.get(template, [])
        if values:
            text = (
                "void" if all([value.kind == "undefined" for value in values]) else self.show(values, depth)
            )
        else:
            text = (
                "never" if instances and not any([instance.returns for instance in instances]) else "unknown"
            )
        return f"Promise<{text}>" if template.is_async else text


def class_name(value: Obj) -> str:
    """Objects that a constructor made, or that inherit from its prototype, go by its name."""
    if value.maker is not None:
        return value.maker.name
    for prototype in value.prototypes:
        if isinstance(prototype, Obj) and prototype.prototype_of is not None:
            return prototype.prototype_of.name
    return ""


def property_name(name: str) -> str:
    if name.startswith("@@"):
        return f"[Symbol.{name[2:]}]"
    return name if _IDENTIFIER.fullmatch(name) else json.dumps(name)


def _fulfilled(value: Value) -> list[Value]:
    result = result_of(value)
    return [value] if result is None else result.values


def _readable(holder: Obj) -> dict[str, list[Value]]:
    fields: dict[str, list[Value]] = {}
    chain = [holder]
    for link in chain:
        for name, field in link.fields.items():
            if name != "constructor" or link.prototype_of is None:
                fields.setdefault(name, field.values)
        chain += [
            p
            for p in link.prototypes
            if isinstance(p, Obj) and not isinstance(p, Declared) and p not in chain
        ]
    return fields


def _row_key(holder: Obj) -> tuple[str, ...]:
    return tuple(sorted(holder.fields))


def _recursive_name(holder: Obj) -> str:
    name = "" if holder.owner is None else holder.owner.template.name
    name = re.sub(r"^(?:create|make|new|build)(?=[A-Z])", "", name)
    return name[:1].upper() + name[1:] or "Self"


def _primitive(values: list[Value], kind: str, is_tag: bool) -> list[str]:
    texts = list(dict.fromkeys([value.text or "" for value in values]))
    is_union = kind == "string" and (is_tag or len(texts) > 1) and len(texts) <= _LITERALS
    return (
        [json.dumps(text) for text in texts]
        if is_union and all([_WORD.fullmatch(t) for t in texts])
        else [kind]
    )


def _widened(values: list[Value]) -> list[Value]:
    return [STRING if value.kind == "string" else value for value in values]


def _cut(items: list[str], most: int) -> list[str]:
    return items if len(items) <= most else [*items[:most], "…"]


def _is_arrow(text: str) -> bool:
    return text.startswith(("(", "<", "new ")) and "=>" in text and not text.endswith(")[]")
