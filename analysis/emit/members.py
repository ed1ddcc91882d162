"""The members of a class or of a named shape, as a declaration lists them."""

from __future__ import annotations

from dataclasses import replace
from typing import Final

from analysis.emit.control import returning_blocks
from analysis.emit.signatures import Signatures
from analysis.emit.value_types import ANY_ARGUMENTS, has_members, is_worth_extending, prototypes_of, uses_this
from analysis.graph.instances import Instance
from analysis.graph.values import Accessor, Closure, Declared, Field, Obj, Value
from analysis.ir import predicates
from analysis.ir.constraints import Branch
from analysis.ir.templates import Template
from analysis.types import tree
from analysis.types.shapes import class_of

_OF_A_FUNCTION: Final = ("prototype", "name", "length", "super_")
_SYMBOLS: Final = ("@@iterator", "@@asyncIterator", "@@toPrimitive", "@@toStringTag", "@@hasInstance")
_SETUP_CALLS: Final = 2  # from a constructor to the helper that assigns a field


class Body:
    """What stands between the braces of a class or an interface, and what it extends."""

    def __init__(self) -> None:
        self.base: tree.Type | None = None
        self.members: list[tree.Member] = []
        self.statics: list[tree.Member] = []
        self.constructor: tree.Function | None = None
        self.is_callable = False  # a class that works without `new`


class Members:
    def __init__(self, signatures: Signatures) -> None:
        self._signatures = signatures
        self._types = signatures.types
        self._solver = signatures.solver
        self._bodies: dict[Closure, Body] = {}
        self.extras: set[Field] = set()  # that one exported object has, beside those of its class
        self._made: dict[
            Closure, list[Obj]
        ] = {}  # with `Object.create(C.prototype)`, so unseen by the constructor
        for holder in dict.fromkeys(
            [each for holders in self._solver.rows.holders.values() for each in holders]
        ):
            maker = class_of(holder)
            if (
                maker is not None
                and holder.maker is None
                and holder.prototype_of is None
                and holder.kind == "object"
            ):
                self._made.setdefault(maker, []).append(holder)

    def of_shape(self, objects: list[Obj]) -> Body:
        body, first = Body(), objects[0]
        chain = self._solver.rows.chain(first)
        base: Value | None = next(
            (each for each in chain if isinstance(each, Declared) and is_worth_extending(each)), None
        )
        parent = self._parent(objects)
        base = parent or base
        body.base = None if base is None else self._types.of([base])
        if isinstance(first, Closure):
            call = self._signatures.of(first.template)
            body.members.append(tree.Member("", call, kind="call", doc=call.doc))
        rows = [self._readable(each) for each in objects]
        first_names: dict[Template, str] = {}
        for name in dict.fromkeys([name for row in rows for name in row]):
            is_inherited = base is not None and len(self._solver.rows.find(base, name)) > 0
            if not is_inherited and not (isinstance(first, Closure) and name == "prototype"):
                fields = [row[name] for row in rows if name in row]
                body.members += self._once(
                    self.members(name, fields, len(fields) < len(rows)), fields, first_names
                )
        links = [link for each in objects for link in self._solver.rows.chain(each)]
        is_extended = first.rest is not None and uses_this(first)  # by a helper that can't be followed
        if (
            is_extended
            or (not body.members and body.base is None)
            or any(_has_unnamed_members(link) for link in links)
        ):
            body.members.append(tree.index_of(tree.ANY))
        return body

    def _once(
        self, members: list[tree.Member], fields: list[Field], first_names: dict[Template, str]
    ) -> list[tree.Member]:
        """A method with many names, as `get`, `post` and `put` may be, is spelt out under the first."""
        is_method = len(members) > 0 and members[0].kind == "method" and not members[0].name.startswith("@@")
        method = self.plain_function(fields[0].values) if is_method else None
        if method is None or first_names.setdefault(method, members[0].name) == members[0].name:
            return members
        return [replace(members[0], type=tree.Literal("string", first_names[method]), kind="same")]

    def _parent(self, objects: list[Obj]) -> Obj | None:
        """The one object with methods that they inherit from, if no chain leads back to them."""
        above = [each for holder in objects for each in holder.prototypes if not isinstance(each, Declared)]
        parent = above[0] if len(set(above)) == 1 else None
        if (
            not isinstance(parent, Obj)
            or parent.kind != "object"
            or not uses_this(parent)
            or class_of(parent)
        ):
            return None
        sites = [each.site for each in self._solver.rows.chain(parent) if isinstance(each, Obj)]
        is_named = isinstance(self._types.of([parent]), tree.Named)
        return parent if is_named and objects[0].site not in sites else None

    def _readable(self, holder: Obj) -> dict[str, Field]:
        fields: dict[str, Field] = {}
        for link in self._solver.rows.chain(holder):
            if isinstance(link, Obj) and not isinstance(link, Declared):
                for name, field in link.fields.items():
                    fields.setdefault(name, field)
        return fields

    def members(
        self, name: str, fields: list[Field], is_optional: bool, allows_this: bool = True
    ) -> list[tree.Member]:
        """A property, a method's overloads, or nothing if no declaration can name it."""
        if name in ("constructor", "__proto__") or (name.startswith(("#", "@@")) and name not in _SYMBOLS):
            return []
        values = list(dict.fromkeys([value for field in fields for value in field.values]))
        doc = next((field.doc for field in fields if field.doc), "")
        # Where calls are merged, a write meant for another object may land on a method.
        defined = [
            each
            for each in values
            if isinstance(each, Closure) and each.template.this >= 0 and each.name == name
        ]
        method = self.plain_function(values) or self.plain_function(list(defined))
        if method is not None and not is_optional:
            overloads = self._signatures.overloads(method) if allows_this else [self._signatures.of(method)]
            return [tree.Member(name, each, kind="method", doc=doc or each.doc) for each in overloads]
        accessors = [value for value in values if isinstance(value, Accessor)]
        is_readonly = len(accessors) == len(values) > 0 and all(each.is_getter for each in accessors)
        return [
            tree.Member(name, self._types.of(values, 0, name), is_optional, doc=doc, is_readonly=is_readonly)
        ]

    def plain_function(self, values: list[Value]) -> Template | None:
        """The one function that the values are, unless it is a class or has members."""
        first = values[0] if values else None
        if not isinstance(first, Closure) or first.template.module not in self._solver.checked_modules:
            return None
        is_same = all(isinstance(each, Closure) and each.template is first.template for each in values)
        return first.template if is_same and not (has_members(first) or self._types.is_class(first)) else None

    def of_class(self, constructor: Closure) -> Body:
        if constructor in self._bodies:
            return self._bodies[constructor]
        body = self._bodies[constructor] = Body()
        template, base = constructor.template, self._types.base_of(constructor)
        if constructor in self._types.lineage(base) if isinstance(base, Closure) else False:
            base = None
        body.base = (
            self._types.instance(base)
            if isinstance(base, Closure)
            else self._types.of([] if base is None else [base])
        )
        if isinstance(body.base, tree.ArrayOf):
            body.base = tree.Named("Array", (body.base.element,))
        has_unknown_base = base is not None and body.base == tree.ANY
        body.base = None if body.base == tree.ANY else body.base
        if template.start < template.end:
            doc = "" if template.doc is None or class_doc(template) else template.doc.text
            body.constructor = tree.Function(tuple(self._signatures.parameters(template)), tree.VOID, doc=doc)
        elif has_unknown_base:
            body.constructor = tree.Function((ANY_ARGUMENTS,), tree.VOID)
        body.is_callable = template.kind == "function" and _tests_its_receiver(template)
        objects = [each for each in self._solver.values_of(template, template.this) if isinstance(each, Obj)]
        objects = [
            each
            for each in objects
            if each.maker is not None and constructor in self._types.lineage(each.maker)
        ]
        prototypes = prototypes_of(constructor)
        first_names: dict[Template, str] = {}
        is_alone = base is None and all(each.maker is constructor for each in objects)  # so nothing overrides
        for name, members in self._instance_members(constructor, objects, prototypes).items():
            shared = [each.fields[name] for each in prototypes if name in each.fields]
            body.members += (
                self._once(members, shared, first_names)
                if is_alone and shared
                else self._overriding(name, members, base)
            )
        if has_unknown_base or any(_has_unnamed_members(each) for each in [*objects, *prototypes]):
            body.members.append(tree.index_of(tree.ANY))
        for name, field in constructor.fields.items():
            is_inherited = isinstance(base, Closure) and any(
                name in each.fields for each in self._types.lineage(base)
            )
            is_inherited = is_inherited or any(
                self._solver.rows.find(each, name) for each in constructor.prototypes
            )
            if name not in _OF_A_FUNCTION and not is_inherited:
                body.statics += self.members(name, [field], False, allows_this=False)
        return body

    def _instance_members(
        self, constructor: Closure, objects: list[Obj], prototypes: list[Obj]
    ) -> dict[str, list[tree.Member]]:
        """A field has the values of the subclasses' objects too, as those are of this type as well."""
        setup = self._setup(constructor.template)
        own = [
            each for each in objects if each.maker is not None and each.maker.template is constructor.template
        ]
        own, objects = own + self._made.get(constructor, []), objects + self._made.get(constructor, [])
        names = [name for each in own for name, field in each.fields.items() if field not in self.extras]
        names += [
            name for each in objects for name, field in each.fields.items() if _is_assigned_in(field, setup)
        ]
        found: dict[str, list[tree.Member]] = {}
        for name in dict.fromkeys([*names, *[name for each in prototypes for name in each.fields]]):
            shared = [each.fields[name] for each in prototypes if name in each.fields]
            fields = [each.fields[name] for each in objects if name in each.fields]
            is_certain = len(shared) > 0 or any(_is_assigned_in(field, setup) for field in fields)
            is_method = self.plain_function([value for field in shared for value in field.values]) is not None
            found[name] = self.members(name, shared if is_method else shared + fields, not is_certain)
        return found

    def _setup(self, constructor: Template) -> list[Template]:
        """The constructor, and the functions that it calls."""
        instances: list[Instance] = list(self._solver.instances.get(constructor, []))
        for _ in range(_SETUP_CALLS):
            sites = [site for each in instances for site in each.sites if site is not None]
            sites += [inner for site in sites for inner in site.inner if inner.is_forwarded]
            instances = list(
                dict.fromkeys(instances + [target for site in sites for target in site.targets()])
            )
        return list(dict.fromkeys([each.template for each in instances]))

    def _overriding(self, name: str, members: list[tree.Member], base: Value | None) -> list[tree.Member]:
        """TypeScript holds a subclass to its base, where JavaScript does not.

        So a method keeps the base's signatures as overloads, and only a narrower property is declared again.
        """
        if isinstance(base, Declared):
            return [] if self._solver.rows.find(base, name) else members
        if not isinstance(base, Closure) or not members or base.template.module.is_dependency:
            return members
        inherited = [
            each for each in self.of_class(base).members if each.name == name and each.kind != "index"
        ]
        if not inherited:
            return self._overriding(name, members, self._types.base_of(base))
        if members[0].kind == inherited[0].kind == "method":
            return members + [replace(each, doc="") for each in inherited if each not in members]
        own, above = members[0], inherited[0]
        is_narrower = above.type == tree.ANY or set(tree.alternatives(own.type)) <= set(
            tree.alternatives(above.type)
        )
        is_new = own.kind == above.kind and (own.type, own.is_optional) != (above.type, above.is_optional)
        return members if is_narrower and is_new and own.is_optional <= above.is_optional else []


def class_doc(constructor: Template) -> str:
    """A comment before the class's name is about the class. One after it is about the constructor."""
    doc = constructor.doc
    return (
        doc.text
        if doc is not None and (constructor.kind != "class" or doc.end <= constructor.name_start)
        else ""
    )


def _tests_its_receiver(template: Template) -> bool:
    """`if (!(this instanceof Parser)) return new Parser()`."""
    tests = [each for each in template.readers(template.this) if isinstance(each, Branch)]
    returning = returning_blocks(template)
    return any(
        each.predicate.kind == predicates.INSTANCE_OF and each.otherwise in returning for each in tests
    )


def _is_assigned_in(field: Field, templates: list[Template]) -> bool:
    return any(
        place.path == each.module.path
        and (each.start <= place.start <= each.end or _is_class_field(each, field))
        for place in field.places
        for each in templates
    )


def _is_class_field(template: Template, field: Field) -> bool:
    return template.kind == "class" and any(
        each in (field.writers or []) for each in template.readers(template.this)
    )


def _has_unnamed_members(link: Value) -> bool:
    """`Route.prototype[method] = ...`, or a copy of something unknown."""
    if not isinstance(link, Obj):
        return link.is_unknown
    return link.is_open or (link.rest is not None and any(not each.is_unknown for each in link.rest.values))
