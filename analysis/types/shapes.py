"""What there is to show of an object: the name that it goes by, or else its members."""

from __future__ import annotations

import re

from analysis.graph.values import Array, Closure, Declared, Obj, Value
from analysis.ir.templates import Template
from analysis.types.tree import Home


class Shape:
    """The readable rows of some objects, merged to be shown as one."""

    def __init__(self, objects: list[Obj]) -> None:
        rows = [_readable(each) for each in objects]
        self.members: dict[str, list[Value]] = {}
        for row in rows:
            for name, values in row.items():
                self.members.setdefault(name, []).extend(values)
        self.optional = {name for name in self.members if any(name not in row for row in rows)}
        rests = [each.rest for each in objects if each.rest is not None]
        self.has_rest = len(rests) > 0
        self.rest = [value for rest in rests for value in rest.values if not value.is_unknown]


def looks_like_class(template: Template, name: str) -> bool:
    """A class, or a function with a capital that uses `this`."""
    return template.kind == "class" or (name[:1].isupper() and template.this >= 0)


def class_of(value: Obj) -> Closure | None:
    """Objects that a constructor made, or that inherit from its prototype, go by its name."""
    if value.maker is not None:
        return value.maker
    for prototype in value.prototypes:
        if isinstance(prototype, Obj) and prototype.prototype_of is not None:
            return prototype.prototype_of
    return None


def home_of(template: Template) -> Home:
    return Home(template.module.path, template.start, True)


def recursive_name(value: Obj) -> str:
    """After the function that makes it: `makeTree` gives a `Tree`."""
    name = "" if value.owner is None else value.owner.template.name
    name = re.sub(r"^(?:create|make|new|build)(?=[A-Z])", "", name)
    return name[:1].upper() + name[1:] or "Self"


def grouped_by_fields(objects: list[Obj]) -> list[list[Obj]]:
    groups: dict[tuple[str, ...], list[Obj]] = {}
    for each in objects:
        groups.setdefault(tuple(sorted(each.fields)), []).append(each)
    return list(groups.values())


def tuple_columns(arrays: list[Array]) -> list[list[Value]]:
    """The values at each position, if the arrays have one length and the positions differ in kind."""
    length = len(arrays[0].items)
    if any(array.tail is not None or len(array.items) != length for array in arrays):
        return []
    columns = [[value for array in arrays for value in array.items[at].values] for at in range(length)]
    kinds = {frozenset([value.kind for value in column]) for column in columns}
    return columns if len(kinds) > 1 else []


def _readable(holder: Obj) -> dict[str, list[Value]]:
    """Its own fields, then those that it inherits from the program's objects."""
    fields: dict[str, list[Value]] = {}
    chain = [holder]
    for link in chain:
        for name, field in link.fields.items():
            if name != "constructor" or link.prototype_of is None:
                fields.setdefault(name, field.values)
        for prototype in link.prototypes:
            if isinstance(prototype, Obj) and not isinstance(prototype, Declared) and prototype not in chain:
                chain.append(prototype)
    return fields
