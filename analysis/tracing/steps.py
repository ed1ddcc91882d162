"""The parts of a route: the points that a value passes, and the steps between them."""

from __future__ import annotations

from typing import Final

from analysis.graph.instances import Instance, Site
from analysis.graph.values import Obj, Value
from analysis.ir.constraints import Call, Constraint
from analysis.ir.templates import Module, Template

_LONGEST_NAME: Final = 32


class Step:
    """Something that happens to a value. `text` completes "It is …", as "returned by 'find'" does."""

    def __init__(self, module: Module, start: int, end: int, text: str) -> None:
        self.module = module
        self.start = max(0, start - module.prefix)
        self.end = max(0, end - module.prefix)
        self.text = text


def step_at(instance: Instance, constraint: Constraint, text: str) -> Step:
    return Step(instance.template.module, constraint.start, constraint.end, text)


class Point:
    """A register of an instance, or the inside of a `holder`: an array, a collection or a promise.

    `calls` are those whose result the search has entered. It must leave through the same ones.
    """

    def __init__(self, instance: Instance | None, register: int, calls: tuple[Site, ...] = ()) -> None:
        self.instance = instance
        self.register = register
        self.calls = calls
        self.holder: Obj | None = None


def inside(holder: Obj) -> Point:
    point = Point(None, -1)
    point.holder = holder
    return point


class Edge:
    """Leads one point back. With no `source`, the value starts out at the first of the steps."""

    def __init__(self, step: Step | None, source: Point | None) -> None:
        self.steps = [] if step is None else [step]
        self.source = source


class Wanted:
    """The values that are followed.

    A literal may have become any string on its way, and a null a weak one.
    """

    def __init__(self, values: list[Value]) -> None:
        self.values = values
        self._kinds = {each.kind for each in values if not (each.is_obj or each.is_unknown or each.text)}

    def matches(self, value: Value) -> bool:
        return value in self.values or (not value.is_obj and value.kind in self._kinds)

    def is_in(self, instance: Instance, register: int) -> bool:
        return any(self.matches(value) for value in instance.values(register))


def function_name(template: Template) -> str:
    return f"'{template.name}'" if template.name else "a callback" if template.is_callback else "a function"


def callee_name(instance: Instance, call: Constraint) -> str:
    if not isinstance(call, Call):
        return "a getter or setter"
    written = "".join(instance.template.module.text[call.callee_start : call.callee_end].split())
    name = written if 0 < len(written) <= _LONGEST_NAME else call.method
    return f"'{name}'" if name else "a call"
