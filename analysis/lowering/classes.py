"""Classes: a constructor function, with entries added to it and to its prototype."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.ir.constraints import Call, Entry, Get, MakeObject, Set
from analysis.syntax import tree
from analysis.syntax.tree import Function, Node, Property

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering


class Membership:
    """What a member's body needs to know of its class."""

    def __init__(self, definer: FunctionLowering, base: int, is_static: bool) -> None:
        self.definer = definer
        self.base = base  # a register of the definer
        self.is_static = is_static
        self.fields: list[Property] = []  # that this member, being the constructor, initialises


class Classes:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._lowering = lowering
        self._builder = lowering.builder

    def define(self, node: tree.Class, name: str, name_start: int) -> int:
        lowering, builder = self._lowering, self._builder
        base = -1 if node.base is None else lowering.expressions.value(node.base)
        if node.name is not None:
            name, name_start = node.name.name, node.name.start
        membership = Membership(lowering, base, False)
        membership.fields = [item for item in node.members if item.kind == "value" and not item.is_static]
        outer, lowering.defining = lowering.defining, membership
        made = lowering.closure(_constructor_of(node), name, name_start)
        made.base, made.prototype = base, builder.register()
        made.template.kind = "class"
        made.template.doc = made.template.doc or node.doc
        if node.name is not None:
            lowering.variables.declare(node.name, made.result, node.start)
        for is_static in (False, True):
            lowering.defining = Membership(lowering, base, is_static)
            methods = [
                item
                for item in node.members
                if item.kind in ("method", "get", "set") and item.is_static == is_static
            ]
            entries = lowering.literals.entries(methods)
            for item, entry in list(zip(methods, entries, strict=True)):
                if item.is_decorated and entry.name:  # `@task *save() {}` may be anything in the end
                    entries.append(Entry("value", entry.name, builder.constant("unknown", item), entry.place))
            if node.is_decorated:  # a decorator can add anything
                entries.append(Entry("spread", "", builder.constant("unknown", node), builder.place(0, 0)))
            builder.emit(MakeObject(-1, entries, made.result if is_static else made.prototype), node)
        for item in node.members:
            if item.kind == "block" or (item.kind == "value" and item.is_static):
                self._initialise_static(item, made.result)
        lowering.defining = outer
        return made.result

    def _initialise_static(self, item: Property, constructor: int) -> None:
        lowering = self._lowering
        if isinstance(item.value, Function):
            lowering.callbacks.add(item.value)
            call = Call(-1, lowering.expressions.value(item.value), constructor, [], self._builder.throws)
            source = lowering.calls.emit(call, item)
        else:
            source = self._builder.constant("weak undefined", item)
        if item.kind == "value":
            self._set_field(lowering.literals.key_of(item), constructor, source, item)

    def initialise_fields(self) -> None:
        """Runs the class's field initialisers as a part of its constructor."""
        lowering = self._lowering
        fields: list[Property] = []
        if lowering.membership is not None:
            fields, lowering.membership.fields = lowering.membership.fields, fields
        for item in fields:
            entry = lowering.literals.key_of(item)
            initializer = item.value
            first = initializer.body[0] if isinstance(initializer, Function) and initializer.body else None
            if isinstance(initializer, Function) and isinstance(first, tree.Return) and first.value:
                lowering.variables.owned.update(initializer.bindings)
                source = lowering.expressions.named(first.value, entry.name, entry.place.start)
            else:
                source = self._builder.constant("weak undefined", item)
            self._set_field(entry, lowering.variables.this(item), source, item)

    def _set_field(self, entry: Entry, target: int, source: int, item: Property) -> None:
        source = self._lowering.expressions.annotated(source, item.annotation or item.doc, item.value or item)
        if item.is_decorated:  # `@service store;`
            written, source = source, self._builder.constant("unknown", item)
            self._builder.copy(written, source, item)
        constraint = Set(target, entry.name, entry.key, source, entry.place)
        constraint.name_start, constraint.doc = entry.place.start, entry.doc
        constraint.target_start = constraint.target_end = item.start
        self._lowering.members.note_assignment(entry.name)
        self._builder.emit(constraint, item.key or item)

    def base(self, node: Node) -> int:
        """The class that `super(...)` calls."""
        membership = self._lowering.membership
        if membership is None or membership.base < 0:
            return self._builder.constant("unknown", node)
        hops = 0
        lowering: FunctionLowering | None = self._lowering
        while lowering is not None and lowering is not membership.definer:
            lowering, hops = lowering.parent, hops + 1
        return self._lowering.variables.load(hops, membership.base, node)

    def super_holder(self, node: Node) -> int:
        """The object where `super.name` is looked up."""
        base, membership = self.base(node), self._lowering.membership
        if membership is None or membership.is_static:
            return base
        get = Get(self._builder.register(), base, "prototype")
        get.name_start = -1
        self._lowering.template.tested.add(get.result)
        return self._builder.emit(get, node)


def _constructor_of(node: tree.Class) -> Function:
    for item in node.members:
        if item.kind == "constructor" and isinstance(item.value, Function):
            return item.value
    at = node.start
    body: list[tree.Statement] = []
    if node.base is not None:
        forwarded = tree.Spread(at, at, tree.Name(at, at, "arguments"))
        body.append(
            tree.ExpressionStatement(at, at, tree.Call(at, at, tree.Super(at, at, True), [forwarded]))
        )
    implicit = Function(at, at, "constructor", [], body)
    implicit.is_strict, implicit.uses_arguments = True, node.base is not None
    return implicit
