"""The program's values as types, for the evaluator.

A variable goes in as a handle, and mostly comes out of a generic function unchanged, so that `useState(x)`
gives x's own objects. Only an operator such as `keyof T` looks at what the variable holds.
"""

from __future__ import annotations

from typing import Final

from analysis.declarations.evaluation import types as t
from analysis.declarations.evaluation.evaluator import Evaluator
from analysis.declarations.evaluation.foreign import ForeignObject, Handle
from analysis.declarations.evaluation.structure import Index, Property, Signature, signature_of
from analysis.graph.instances import Site
from analysis.graph.values import (
    ABSENT,
    FALSE,
    OUTSIDE,
    TRUE,
    Array,
    Closure,
    Declared,
    Field,
    Obj,
    Vague,
    Value,
    Var,
    storage,
)
from analysis.inference.objects.classes import Classes
from analysis.inference.objects.rows import Rows
from analysis.ir.constraints import MakeObject

_PRIMITIVES: Final[dict[str, t.Type]] = {
    "number": t.NUMBER,
    "string": t.STRING,
    "boolean": t.BOOLEAN,
    "bigint": t.BIGINT,
    "symbol": t.SYMBOL,
    "null": t.NULL,
    "undefined": t.UNDEFINED,
}


class ProgramTypes:
    """One view of the values. The evaluator remembers what it is told, so a later look needs a new view."""

    def __init__(self, evaluator: Evaluator, rows: Rows, classes: Classes) -> None:
        self.evaluator = evaluator
        self.rows = rows
        self.classes = classes
        self.cells: dict[Var, Var] | None = None  # by their first contents; None in a view that only looks
        self.site: Site | None = None  # the call that it is for
        self.called: dict[Value, Signature] = {}  # the functions whose results are known
        self.opened: list[Var] = []  # that the evaluator has looked into
        self._objects: dict[tuple[Value, bool], t.Type] = {}

    def of_var(self, var: Var, is_widened: bool = False) -> VarHandle:
        return VarHandle(self, var, is_widened)

    def cell(self, first: Var) -> VarHandle:
        """A variable that the library keeps, as it does the state of `useState(first)`.

        Its setter may be handed to any code, so it holds OUTSIDE too.
        """
        if self.cells is None:
            return self.of_var(first, True)
        if first not in self.cells:
            cell = self.cells[first] = storage()
            cell.widens = True
            self.rows.graph.flow(first, cell)
            self.rows.graph.add(cell, OUTSIDE)
        handle = self.of_var(self.cells[first], True)
        handle.is_cell = True
        return handle

    def contents(self, var: Var, is_widened: bool) -> t.Type:
        """Weak values count only where there is no other."""
        self.opened.append(var)
        values = [value for value in var.values if not value.is_weak]
        if not values and not (var.holds(OUTSIDE) or var.holds(ABSENT)):
            values = var.values
        found = [self.of_value(value, is_widened) for value in values]
        return t.UNRESOLVED if not found else found[0] if len(found) == 1 else self.evaluator.union(found)

    def of_value(self, value: Value, is_widened: bool = False) -> t.Type:
        if isinstance(value, Declared):
            return value.type
        if isinstance(value, Obj) and not isinstance(value, Vague):
            key = (value, is_widened)
            if key not in self._objects:
                self._objects[key] = self._of_object(value, is_widened)
            return self._objects[key]
        if value.text is None or is_widened:
            return _PRIMITIVES.get(value.kind, t.UNRESOLVED)
        return t.TRUE if value is TRUE else t.FALSE if value is FALSE else self.evaluator.string(value.text)

    def _of_object(self, value: Obj, is_widened: bool) -> t.Type:
        if not isinstance(value, Array):
            return ProgramObject(self, value, is_widened)
        if value.tail is None and not is_widened and self.is_literal(value):
            return self.evaluator.tuple([self.of_var(item) for item in value.items])
        return self.evaluator.array(self.of_var(value.elements, is_widened))

    def is_literal(self, value: Obj) -> bool:
        """Is it written in the call itself? TypeScript takes only such an array for a tuple."""
        site, made = self.site, value.site
        if site is None or made is None or value.owner is not site.instance:
            return False
        return site.constraint.start <= made.start < site.constraint.end and made is not site.constraint

    def clear(self) -> None:
        self._objects.clear()
        self.called.clear()


class VarHandle(Handle):
    def __init__(self, view: ProgramTypes, var: Var, is_widened: bool) -> None:
        super().__init__()
        self._view = view
        self.var = var
        self.is_widened = is_widened  # `"idle"` counts as any string
        self.is_cell = False  # what is passed for it is stored in it
        self._cell: t.Type | None = None

    def resolve(self) -> t.Type:
        return self._view.contents(self.var, self.is_widened)

    def widened(self) -> t.Type:
        if self.is_widened:
            return self
        if self._cell is None:
            self._cell = self._view.cell(self.var)
        return self._cell

    def was_widened_to(self, other: t.Type) -> bool:
        return other is self._cell


class ProgramProperty(Property):
    def __init__(self, type: t.Type, field: Field) -> None:
        super().__init__(field.name, type)
        self.field = field


class ProgramObject(ForeignObject):
    def __init__(self, view: ProgramTypes, value: Obj, is_widened: bool) -> None:
        super().__init__()
        self._view = view
        self._is_widened = is_widened
        self.value = value
        self._chain = view.rows.chain(value)
        self.is_open = any(link.is_unknown or _is_open(link) for link in self._chain)
        self.is_literal = view.is_literal(value) and isinstance(value.site, MakeObject)
        self.is_callable = value.kind == "function"
        if isinstance(value, Closure):
            self.is_constructor = view.classes.is_constructor(value)
            self.is_callable = value.template.kind != "class"
            self.parameter_count = required_parameters(value)

    def _own_rows(self) -> list[Obj]:
        return [link for link in self._chain if isinstance(link, Obj) and not isinstance(link, Declared)]

    def property(self, name: str) -> Property | None:
        for row in self._own_rows():
            field = self._view.rows.own(row, name)
            if field is not None:
                is_plain = not field.has_accessor()
                return ProgramProperty(
                    self._view.of_var(field, self._is_widened) if is_plain else t.UNRESOLVED, field
                )
        return None

    def property_names(self) -> list[str]:
        names = [name for row in self._own_rows() for name in self._view.rows.names(row)]
        return [name for name in dict.fromkeys(names) if name not in ("constructor", "prototype")]

    def signatures(self, construct: bool) -> list[Signature]:
        if not construct:
            called = self._view.called.get(self.value)
            return [] if called is None else [called]
        if not self.is_constructor:
            return []
        made = Var()
        if self._view.cells is not None:
            self._view.classes.typical_object(self.value, made)
        return [signature_of([t.Element(t.ANY, t.REST, "args")], self._view.of_var(made))]

    def indexes(self) -> list[Index]:
        rest = self.value.rest
        return [] if rest is None else [Index(t.STRING, self._view.of_var(rest, self._is_widened))]

    def bases(self) -> list[t.Type]:
        for link in self._chain:
            if isinstance(link, Declared):
                is_universal = link.is_of_language and link.label in ("Object", "Function")
                return [] if is_universal else [link.type]
        return []

    def widened(self) -> t.Type:
        return self._view.of_value(self.value, True)


def _is_open(link: Value) -> bool:
    return isinstance(link, Obj) and (link.is_open or link.rest is not None)


def required_parameters(function: Value) -> int:
    """As `function.length` counts them."""
    parameters = function.template.parameters if isinstance(function, Closure) else []
    return next((at for at, each in enumerate(parameters) if each.has_default), len(parameters))
