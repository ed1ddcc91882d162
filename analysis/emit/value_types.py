"""Reads values into types that are whole: nothing is cut short, and what is unknown is `any`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.emit.catalog import Catalog, identity_of
from analysis.graph.values import ABSENT, OUTSIDE, Array, Closure, Declared, Exports, Field, Obj, Vague, Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import Constraint
from analysis.ir.templates import Template
from analysis.tracing.contents import as_read
from analysis.types import declared, tree
from analysis.types.primitives import PRIMITIVE_KINDS
from analysis.types.shapes import Shape, class_of, grouped_by_fields, tuple_columns

OPEN_RECORD: Final[tree.Type] = tree.Record((tree.index_of(tree.ANY),))
ANY_MEMBERS: Final[tree.Type] = tree.Named("Record", (tree.STRING, tree.ANY))
ANY_ARGUMENTS: Final[tree.Parameter] = tree.Parameter("args", tree.ArrayOf(tree.ANY), is_rest=True)
ANY_FUNCTION: Final[tree.Type] = tree.Function((ANY_ARGUMENTS,), tree.ANY)

KINDS: Final = 4  # a union of so many kinds of value is what a registry of anything gives
INLINE_MEMBERS: Final = 4  # a larger shape gets a name
_ALTERNATIVES: Final = 6
_DEPTH: Final = 3
_INLINE_DEPTH: Final = 2
_MOST_IN_A_COMMENT: Final = 12  # members
_TAG_NAMES: Final = ("kind", "type", "tag", "op", "status")


def _no_signature(template: Template, depth: int) -> tree.Type:
    return ANY_FUNCTION


class ValueTypes:
    """`for_source` makes types for JSDoc, where shapes have no names and TypeScript checks the code too."""

    def __init__(self, solver: Solver, catalog: Catalog, for_source: bool) -> None:
        self.solver = solver
        self.catalog = catalog
        self.for_source = for_source
        self.function_names = {template.name for template in solver.closures}
        self.module_objects: dict[Value, str] = {}  # the path of each plain `module.exports`
        self.signature_of: Callable[[Template, int], tree.Type] = _no_signature
        self._open: list[Constraint | Obj] = []  # being read, so that a recursive type ends

    def of(self, values: list[Value], depth: int = 0, hint: str = "") -> tree.Type:
        """`hint` is what to call a shape that has no name of its own."""
        values = [value for value in as_read(values, self.solver.values_of) if value is not ABSENT]
        known = [value for value in values if not (value.is_unknown or value.is_nothing)]
        kinds = {value.kind for value in values}
        if any(value.is_unknown and value is not OUTSIDE for value in values):
            return tree.ANY
        if not known and ("null" not in kinds or any(value.is_weak for value in values)):
            return tree.ANY
        parts: list[tree.Type] = [tree.Keyword(kind) for kind in PRIMITIVE_KINDS if kind in kinds]
        parts += self.objects([value for value in known if isinstance(value, Obj)], depth, hint)
        is_sample = OUTSIDE in values and len({value.kind for value in known}) >= KINDS - 1
        if is_sample or len({value.kind for value in known}) >= KINDS or len(parts) > _ALTERNATIVES:
            return tree.ANY
        return joined([*parts, *[tree.Keyword(kind) for kind in ("null", "undefined") if kind in kinds]])

    def objects(self, objects: list[Obj], depth: int, hint: str) -> list[tree.Type]:
        parts: list[tree.Type] = []
        by_interface: dict[str, list[Declared]] = {}
        arrays: list[Array] = []
        classes: list[Closure] = []
        functions: list[Obj] = []
        plain: list[Obj] = []
        for value in objects:
            maker = class_of(value) or value.prototype_of
            if isinstance(value, Array):
                arrays.append(value)
            elif isinstance(value, Declared) and declared.interface_name(value):
                by_interface.setdefault(declared.interface_name(value), []).append(value)
            elif isinstance(value, Exports) or value in self.module_objects:
                parts.append(self._module(value))
            elif value.kind == "function":
                functions.append(value)
            elif isinstance(value, Declared):
                parts.append(self._declared([value], depth))
            elif isinstance(value, Vague):
                parts.append(OPEN_RECORD)
            elif maker is not None and self.is_class(maker):
                classes.append(maker)
            else:
                plain.append(value)
        parts += self.instances(classes)
        parts += [self._declared(alike, depth) for alike in by_interface.values()]
        parts += self._rows(plain, depth, hint) + self._functions(functions, depth, hint)
        return [*parts, self._array(arrays, depth, hint)] if arrays else parts

    def is_class(self, closure: Closure) -> bool:
        """Not a factory that happens to be called with `new`."""
        template = closure.template
        if template.kind != "function":
            return template.kind == "class"
        prototype = closure.fields.get("prototype")
        rows = [each for each in ([] if prototype is None else prototype.values) if isinstance(each, Obj)]
        methods = [field for row in rows for name, field in row.fields.items() if name != "constructor"]
        has_methods = len(methods) > 0 and (
            closure.name[:1].isupper() or _is_written_beside(closure, methods)
        )
        is_built = closure.canonical is not None or closure.objects > 0 or closure.name[:1].isupper()
        return has_methods or (template.this >= 0 and is_built)

    def base_of(self, constructor: Closure) -> Value | None:
        """A class of the program, the prototype of a declared one, or an unknown."""
        for prototype in prototypes_of(constructor):
            for above in prototype.prototypes if prototype.has_own_prototype or prototype.maker else []:
                base = above.prototype_of if isinstance(above, Obj) else None
                if base is not None and base.template is not constructor.template:
                    return base
                if above.is_unknown or (isinstance(above, Declared) and is_worth_extending(above)):
                    return above
        return None

    def lineage(self, constructor: Closure) -> list[Closure]:
        """Itself, then the program's classes that it extends."""
        classes = [constructor]
        for each in classes:
            base = self.base_of(each)
            if isinstance(base, Closure) and base not in classes:
                classes.append(base)
        return classes

    def instances(self, classes: list[Closure]) -> list[tree.Type]:
        """A base stands for its subclasses, if it is among them or they are many."""
        lineages = [self.lineage(each) for each in dict.fromkeys(classes)]
        kept = [line[0] for line in lineages if not any(base in classes for base in line[1:])]
        if len(kept) > (1 if self.for_source else _ALTERNATIVES):
            kept = [base for base in lineages[0] if all(base in line for line in lineages)][:1] or kept
        return [self.instance(each) for each in sorted(kept, key=lambda each: each.name)]

    def instance(self, constructor: Closure) -> tree.Type:
        is_own = not constructor.template.module.is_dependency
        return self.catalog.of_class(constructor) if is_own else tree.ANY

    def _module(self, value: Obj) -> tree.Type:
        path = (
            value.instance.template.module.path if isinstance(value, Exports) else self.module_objects[value]
        )
        return tree.ModuleObject(path, ())

    def _declared(self, alike: list[Declared], depth: int) -> tree.Type:
        type = declared.type_of(self.solver, alike, self.of, depth, depth > _DEPTH)
        return tree.rewritten(type, lambda each: tree.ANY if each == tree.UNKNOWN else each)

    def _functions(self, functions: list[Obj], depth: int, hint: str) -> list[tree.Type]:
        """TypeScript can hardly call a union of signatures, so several make one that takes anything."""
        parts = (
            [
                self._function(each, depth, hint)
                for each in {identity_of(each): each for each in functions}.values()
            ][: _ALTERNATIVES + 1]
            if len(functions) <= 4 * _ALTERNATIVES
            else [ANY_FUNCTION]
        )
        signatures = list(dict.fromkeys([part for part in parts if isinstance(part, tree.Function)]))
        others = [part for part in parts if not isinstance(part, tree.Function)]
        return others + (signatures if len(signatures) < 2 else [ANY_FUNCTION])

    def _function(self, function: Obj, depth: int, hint: str) -> tree.Type:
        if isinstance(function, Declared):
            return self._declared([function], depth)
        if not isinstance(function, Closure):
            return ANY_FUNCTION
        if function.template.module.is_dependency:
            return tree.ANY
        if self.is_class(function):
            named = self.catalog.of_class(function)
            return tree.TypeOf(named.name, named.home)
        if has_members(function):
            return (None if self.for_source else self.catalog.of_objects([function], hint)) or tree.ANY
        return self.signature_of(function.template, depth + 1) if depth < _INLINE_DEPTH else ANY_FUNCTION

    def _array(self, arrays: list[Array], depth: int, hint: str) -> tree.Type:
        if depth > _DEPTH:
            return tree.ArrayOf(tree.ANY)
        # TypeScript takes `[1, "a"]` for a list, wherever no type tells it otherwise.
        columns = [] if self.for_source else tuple_columns(arrays)
        if columns:
            return tree.TupleOf(tuple([self.of(column, depth + 1, hint) for column in columns]))
        elements = [value for each in arrays for value in each.elements.values if value.kind != "undefined"]
        return tree.ArrayOf(self.of(elements, depth + 1, hint + "Item"))

    def _rows(self, plain: list[Obj], depth: int, hint: str) -> list[tree.Type]:
        """Records stay apart only if a tag tells them apart. Else they make one, with optional members."""
        records = [each for each in plain if not uses_this(each)]
        groups = grouped_by_fields(records)
        is_tagged = all(any(name in each.fields for name in _TAG_NAMES) for each in records)
        if len(groups) > (_ALTERNATIVES if is_tagged and not self.for_source else 1):
            groups = [records]
        groups += list({identity_of(each): [each] for each in plain if each not in records}.values())
        return [self.row(group, depth, hint, len(groups) > 1) for group in groups]

    def row(self, alike: list[Obj], depth: int, hint: str, has_siblings: bool = False) -> tree.Type:
        shape, identity = Shape(alike), identity_of(alike[0])
        has_methods = any(uses_this(each) for each in alike)
        entries = [*shape.rest, *[value for values in shape.members.values() for value in values]]
        if (
            shape.rest
            and not has_methods
            and depth <= _DEPTH
            and len({each.kind for each in entries if not (each.is_unknown or each.is_nothing)}) == 1
        ):
            # A table, of which some keys happen to be known.
            return tree.Record(
                (
                    tree.index_of(
                        self.of(
                            [each for each in entries if each.kind != "undefined"], depth + 1, hint + "Entry"
                        )
                    ),
                )
            )
        is_deep = identity in self._open or depth >= _INLINE_DEPTH + (1 if self.for_source else 0)
        if (
            has_methods
            or (is_deep and shape.members)
            or (len(shape.members) > INLINE_MEMBERS and not self.for_source)
        ):
            named = None if self.for_source else self.catalog.of_objects(alike, hint)
            return named or tree.ANY
        if is_deep:
            return OPEN_RECORD
        self._open.append(identity)
        members = [
            tree.Member(name, self._member(name, values, depth + 1, has_siblings), name in shape.optional)
            for name, values in list(shape.members.items())[:_MOST_IN_A_COMMENT]
        ]
        is_cut = len(members) < len(shape.members)
        if is_cut or shape.has_rest or not members:
            rest = [value for each in alike if each.rest is not None for value in each.rest.values]
            members.append(tree.index_of(tree.ANY if members else self.of(rest, depth + 1, hint + "Entry")))
        self._open.pop()
        return tree.Record(tuple(members))

    def _member(self, name: str, values: list[Value], depth: int, has_siblings: bool) -> tree.Type:
        """Among the alternatives of a union, a tag keeps its literal."""
        if (
            has_siblings
            and name in _TAG_NAMES
            and len(values) == 1
            and values[0].kind == "string"
            and values[0].text
        ):
            return tree.Literal("string", values[0].text)
        return self.of(values, depth, name)


def joined(parts: list[tree.Type]) -> tree.Type:
    """A union, which `any` absorbs."""
    type = tree.union(parts)
    return tree.ANY if tree.ANY in tree.alternatives(type) else type


def prototypes_of(constructor: Closure) -> list[Obj]:
    field = constructor.fields.get("prototype")
    return [] if field is None else [each for each in field.values if isinstance(each, Obj)]


def is_worth_extending(prototype: Declared) -> bool:
    return declared.interface_name(prototype) not in ("", "Object", "Function")


def has_members(function: Closure) -> bool:
    """A method gets stray fields where calls are merged and it is taken for a receiver. Those don't count."""
    fields = [field for name, field in function.fields.items() if name != "prototype"]
    if fields and function.homes and function.site is not None:
        return _is_written_beside(function, fields)
    return function.has_own_prototype or len(fields) > 0


def _is_written_beside(function: Closure, fields: list[Field]) -> bool:
    """Does the code that makes the function assign any of the fields?"""
    beside = set(function.parent.template.constraints())
    return any(writer in beside for field in fields for writer in field.writers or [])


def uses_this(holder: Obj) -> bool:
    """Is it an object with methods, more than a record of data or of plain functions?"""
    if holder.has_own_prototype and holder.prototypes:
        return True
    held = [value for field in holder.fields.values() for value in field.values]
    return any(
        isinstance(value, Closure)
        and value.template.this >= 0
        and value.template.kind != "class"
        and value.canonical is None
        and not value.name[:1].isupper()
        for value in held
    )
