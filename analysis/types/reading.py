"""Prints sets of values as types."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.declarations import printing
from analysis.graph.values import (
    ABSENT,
    OUTSIDE,
    Array,
    Closure,
    Declared,
    Exports,
    Obj,
    Vague,
    Value,
    Var,
)
from analysis.inference.arrows import composition
from analysis.inference.arrows.library import Arrow
from analysis.inference.solver import Solver
from analysis.ir.constraints import Constraint
from analysis.ir.templates import Parameter, Template
from analysis.tracing.contents import ValuesOf, as_read, awaited, is_vacant
from analysis.tracing.requirements import Requirements
from analysis.types.notation import (
    CUT,
    IDENTIFIER,
    alternatives,
    array_of,
    cut,
    member_of,
    object_of,
    union,
    without_undefined,
)
from analysis.types.primitives import show_primitives, widened
from analysis.types.required_types import show_requirement
from analysis.types.shapes import (
    Shape,
    class_name,
    grouped_by_fields,
    looks_like_class,
    recursive_name,
    tuple_columns,
)

_TAG_NAMES: Final = ("kind", "type", "tag", "op", "status")
# For each degree of brevity, how many members an object shows at each depth. Deeper ones show none.
_MEMBERS: Final[list[list[int]]] = [[12, 6, 3], [12, 4], [12], [4], []]
_ALTERNATIVES: Final = 4  # objects in one union
# Objects with different fields that are shown apart. More show as one, with optional members.
_ROWS: Final = 3
_INNER_ROWS: Final = 2
_TYPE_ARGUMENTS: Final = 3
_SIGNATURE_DEPTH: Final = 2  # from here on, a function is just `Function`
_DIMENSIONS: Final = 3  # of arrays within arrays


class Printer:
    """`values_of` gives what a register holds in all instances of its template."""

    def __init__(
        self,
        solver: Solver,
        values_of: ValuesOf,
        keeps_tags: bool = False,
        brevity: int = 0,
    ) -> None:
        self.brevity = brevity
        self.definitions: dict[str, str] = {}  # of the recursive types that were named
        self._solver = solver
        self._values_of = values_of
        self._keeps_tags = keeps_tags  # a parameter's one literal tells overloads apart
        self._members = _MEMBERS[brevity]
        self._source = next(iter(solver.checked_modules)).text if len(solver.checked_modules) == 1 else ""
        self._open: list[Constraint | Value] = []  # being printed, so that a recursive type ends
        self._open_arrays: list[list[Array]] = []  # directly within each other
        self._recursive: dict[Constraint | Value, str] = {}

    def briefer(self) -> Printer | None:
        """A printer that shows less, if there is one."""
        if self.brevity + 1 == len(_MEMBERS):
            return None
        return Printer(self._solver, self._values_of, self._keeps_tags, self.brevity + 1)

    def show(self, values: list[Value], depth: int = 0, is_tag: bool = False) -> str:
        values = as_read(values, self._values_of)
        parts = show_primitives(values, is_tag, self._source)
        objects = [value for value in values if isinstance(value, Obj)]
        parts += cut(self._objects(objects, depth), _ALTERNATIVES)
        is_unknown = any(value.is_unknown and (value is not OUTSIDE or not parts) for value in values)
        kinds = {value.kind for value in values if value is not ABSENT}
        parts += [kind for kind in ("null", "undefined") if kind in kinds]
        if is_unknown or not values:
            parts.append("unknown")
        return union(parts) or "undefined"

    def register(self, template: Template, register: int, depth: int = 0) -> str:
        """Its lower bounds where it has some, else what its upper bounds ask for."""
        values = self._values_of(template, register)
        if not all(is_vacant(value) for value in values):
            return self.show(values, depth, self._keeps_tags)
        if values and not any(value.is_unknown for value in values):
            return self.show(values, depth)
        requirement = Requirements(self._solver).of(template, register)
        asked = show_requirement(self._solver, requirement, len(self._members) - depth)
        declared_kinds = [value.kind for value in values if isinstance(value, Vague)]
        is_called = requirement.arity >= 0 and not requirement.primitives
        if asked == "unknown" or any((kind == "function") != is_called for kind in declared_kinds):
            return self.show(values, depth)
        nothing = [value for value in values if value.is_nothing and value is not ABSENT]
        return union([asked, self.show(nothing)]) if nothing else asked

    def parameters(self, template: Template, depth: int) -> str:
        return ", ".join(self.parameter_list(template, depth))

    def parameter_list(self, template: Template, depth: int) -> list[str]:
        types = [self.register(template, parameter.bound, depth) for parameter in template.parameters]
        shown: list[str] = []
        is_trailing = True  # all the parameters after this one may be left out
        for at in range(len(types) - 1, -1, -1):
            parameter, type = template.parameters[at], types[at]
            is_trailing = is_trailing and (parameter.has_default or "undefined" in alternatives(type))
            mark = "?" if is_trailing or parameter.has_default else ""
            written = without_undefined(type) if mark else type
            shown.insert(0, f"{_parameter_name(parameter)}{mark}: {written}")
        if template.rest is not None:
            shown.append(f"...{template.rest.name}: {self.register(template, template.rest.register, depth)}")
        return shown

    def result(self, template: Template, depth: int) -> str:
        if template.is_generator:
            yields = self.show(self._values_of(template, template.yields), depth + 1)
            return f"{'AsyncGenerator' if template.is_async else 'Generator'}<{yields}>"
        values = self._values_of(template, template.result)
        if template.is_async:
            return f"Promise<{self._returned(template, awaited(values), depth)}>"
        return self._returned(template, values, depth)

    def substitution(self, bindings: dict[str, Var], depth: int) -> Callable[[str], str | None]:
        """What to show for each type parameter of a declared signature."""
        return lambda name: self.show(widened(bindings[name].values), depth + 2) if name in bindings else None

    def _returned(self, template: Template, values: list[Value], depth: int) -> str:
        if values:
            return "void" if all(value.kind == "undefined" for value in values) else self.show(values, depth)
        instances = self._solver.instances.get(template, [])
        return "never" if instances and not any(instance.returns for instance in instances) else "unknown"

    def _objects(self, objects: list[Obj], depth: int) -> list[str]:
        """Objects of one interface show as one, as do those with the same fields, and all arrays."""
        precise = [value for value in objects if not isinstance(value, Vague)]
        kinds = {value.kind for value in precise}
        parts = [value.name for value in objects if isinstance(value, Vague) and value.kind not in kinds]
        by_interface: dict[str, list[Declared]] = {}
        arrays: list[Array] = []
        plain: list[Obj] = []
        for value in precise:
            if isinstance(value, Array):
                arrays.append(value)
            elif isinstance(value, Arrow):
                parts += composition.show(value)
            elif isinstance(value, Declared) and value.interface is not None and value.kind == "object":
                by_interface.setdefault(value.interface.name, []).append(value)
            elif isinstance(value, (Declared, Exports)) or value.kind == "function":
                parts += [self._single(value, depth)] if len(parts) <= _ALTERNATIVES else []
            elif class_name(value):
                parts.append(class_name(value))
            else:
                plain.append(value)
        parts += [self._interface(alike, depth) for alike in by_interface.values()]
        groups = grouped_by_fields(plain)
        if len(groups) > (_ROWS if depth <= 0 else _INNER_ROWS):
            groups = [[value for group in groups for value in group]]
        parts += [self._row(group, depth, len(groups) > 1) for group in groups]
        parts += [self._array(arrays, depth)] if arrays else []
        return list(dict.fromkeys(parts))

    def _single(self, value: Obj, depth: int) -> str:
        if isinstance(value, Closure):
            return self._closure(value, depth)
        if isinstance(value, Declared):
            return self._declared(value, depth)
        if isinstance(value, Exports):
            names = cut(list(value.instance.template.module.exports), _MEMBERS[0][0])
            return "{ " + ", ".join(names) + " }"
        return "Function"

    def _closure(self, closure: Closure, depth: int) -> str:
        template = closure.template
        if looks_like_class(template, closure.name):
            return f"typeof {closure.name}" if closure.name else "class"
        if depth >= min(_SIGNATURE_DEPTH, len(self._members)) or closure in self._open:
            return "Function"
        self._open.append(closure)
        text = f"({self.parameters(template, depth + 1)}) => {self.result(template, depth + 1)}"
        self._open.pop()
        return text

    def _declared(self, value: Declared, depth: int) -> str:
        if value.interface is not None:
            return value.interface.name
        if value.namespace is not None and value.kind == "object":
            return f"typeof {value.label}"
        if not value.facets:
            return "object"
        if depth > len(self._members):
            return "Function" if value.kind == "function" else object_of([CUT])
        facet = value.facets[0]
        of_receiver = [] if value.method_of is None else value.method_of.type_parameters
        bindings = {parameter.name: Var() for parameter in of_receiver} | facet.bindings
        return printing.show(facet.shape, self.substitution(bindings, depth))

    def _interface(self, alike: list[Declared], depth: int) -> str:
        interface = alike[0].interface
        assert interface is not None
        is_iterator = "Generator" in interface.name or "Iterator" in interface.name
        parameters = interface.type_parameters[: 1 if is_iterator else _TYPE_ARGUMENTS]
        names = [each.name for each in parameters if each.default is None or each.name == "T"]
        if not names or depth > len(self._members):
            return interface.name
        arguments = [
            [value for each in alike for value in each.facets[0].bindings[name].values] for name in names
        ]
        return f"{interface.name}<{', '.join([self.show(values, depth + 1) for values in arguments])}>"

    def _array(self, arrays: list[Array], depth: int) -> str:
        is_recursive = any(array in outer for outer in self._open_arrays for array in arrays)
        if is_recursive or depth > len(self._members) or len(self._open_arrays) >= _DIMENSIONS:
            return "unknown[]"
        self._open_arrays.append(arrays)
        columns = tuple_columns(arrays)
        if columns:
            text = f"[{', '.join([self.show(column, depth + 1) for column in columns])}]"
        else:
            elements = [value for each in arrays for value in each.elements.values]
            text = array_of(self.show(widened(elements), depth))
        self._open_arrays.pop()
        return text

    def _row(self, alike: list[Obj], depth: int, has_siblings: bool) -> str:
        identity: Constraint | Value = alike[0].site or alike[0]
        if identity in self._open:
            return self._recursive.setdefault(identity, recursive_name(alike[0]))
        shape = Shape(alike)
        if depth >= len(self._members):
            return object_of([CUT] if shape.members or shape.rest else [])
        self._open.append(identity)
        around, self._open_arrays = self._open_arrays, []  # a cycle through an object is named after it
        text = object_of(self._entries(shape, depth, has_siblings))
        self._open_arrays = around
        self._open.pop()
        if identity not in self._recursive:
            return text
        self.definitions.setdefault(self._recursive[identity], text)
        return self._recursive[identity]

    def _entries(self, shape: Shape, depth: int, has_siblings: bool) -> list[str]:
        """Among the alternatives of a union, an object's first member is taken for its tag."""
        entries: list[str] = []
        for name, values in list(shape.members.items())[: self._members[depth]]:
            is_leading = has_siblings and not entries and not any(isinstance(each, Obj) for each in values)
            type = self.show(values, depth + 1, is_leading or name in _TAG_NAMES)
            entries.append(member_of(name, name in shape.optional, type))
        if len(entries) < len(shape.members):
            entries.append(CUT)
        if shape.rest:
            entries.append(f"[key: string]: {self.show(shape.rest, depth + 1)}")
        return entries or ([CUT] if shape.has_rest else [])


def _parameter_name(parameter: Parameter) -> str:
    if IDENTIFIER.fullmatch(parameter.name):
        return parameter.name
    return "options" if parameter.name[0] == "{" else "items"
