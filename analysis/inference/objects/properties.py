"""The uses that write a property, and those that read one by a computed key."""

from __future__ import annotations

from analysis.declarations.model import Place
from analysis.graph import budgets
from analysis.graph.instances import Instance, Site
from analysis.graph.values import (
    ABSENT,
    NO_VALUES,
    OUTSIDE,
    STRING,
    UNKNOWN,
    Accessor,
    Array,
    Closure,
    Declared,
    Exports,
    Field,
    Obj,
    Use,
    Vague,
    Value,
    Var,
)
from analysis.graph.worklist import Graph
from analysis.inference.objects import concatenation
from analysis.inference.objects.classes import Classes
from analysis.inference.objects.reads import Fetch, Read
from analysis.inference.objects.rows import Rows
from analysis.inference.objects.sequences import Sequences
from analysis.ir.constraints import Call, Constraint, Get, Set


class Properties:
    """The parts that a write or a computed read may touch."""

    def __init__(self, rows: Rows, sequences: Sequences, classes: Classes) -> None:
        self.rows = rows
        self.sequences = sequences
        self.classes = classes


class Write(Use):
    def __init__(
        self,
        properties: Properties,
        instance: Instance,
        constraint: Constraint,
        name: str,
        source: Var,
        place: Place | None,
    ) -> None:
        self._properties = properties
        self._rows = properties.rows
        self._instance = instance
        self._constraint = constraint
        self._name = name
        self._source = source
        self._place = place

    def accept(self, graph: Graph, value: Value) -> None:
        if not isinstance(value, Obj) or isinstance(value, Vague):
            if value.is_unknown or isinstance(value, Vague):
                self._rows.escapes.escape_all(self._source)
        elif self._name == "__proto__":
            self._rows.inherit_all(value, self._source)
        elif not (self._updates_nothing(graph, value) or self._is_intercepted(graph, value)):
            self._assign(graph, value)
            maker = value.maker
            if (
                maker is not None
                and maker.canonical is value
                and self._properties.classes.is_unseen_call(self._instance)
            ):
                self._assign(graph, self._properties.classes.common_row(maker))

    def _updates_nothing(self, graph: Graph, holder: Obj) -> bool:
        constraint = self._constraint
        is_update = isinstance(constraint, Set) and constraint.is_update and constraint.key < 0
        return is_update and not self._rows.read(holder, self._name).is_found

    def _assign(self, graph: Graph, holder: Obj) -> None:
        constraint = self._constraint
        field = self._rows.define(holder, self._name)
        field.widens = True
        is_update = isinstance(constraint, Set) and constraint.is_update
        if self._place is not None and not (is_update and field.places):
            field.add_place(self._place)
        if field.writers is None:
            field.writers = [constraint]
        elif constraint not in field.writers:
            field.writers.append(constraint)
        if isinstance(constraint, Set) and not field.doc:
            field.doc = constraint.doc
        self._rows.store(holder, field, self._source)

    def _is_intercepted(self, graph: Graph, holder: Obj) -> bool:
        """A setter takes the value, and a declared property keeps its declared type."""
        if isinstance(holder, Closure) and self._name == "prototype":
            return False
        is_intercepted = False
        for field in self._rows.find(holder, self._name):
            if _keeps_declared_type(holder, field):
                self._rows.declared.assign(self._instance, self._constraint, holder, field, self._source)
                return True
            is_defining = isinstance(self._constraint, Set) and self._constraint.is_field
            for value in list(field.values) if field.has_accessor() and not is_defining else NO_VALUES:
                if isinstance(value, Accessor):
                    is_intercepted = True
                    if not value.is_getter:
                        site = Site(self._instance, self._constraint, value.function, Var())
                        site.receiver, site.arguments = graph.only(holder), [self._source]
                        graph.begin(site)
        return is_intercepted


class Keyed(Use):
    """Meets each object with each key."""

    def __init__(
        self, properties: Properties, instance: Instance, constraint: Constraint, targets: Var, keys: Var
    ) -> None:
        self._properties = properties
        self._rows = properties.rows
        self.instance = instance
        self.constraint = constraint
        self.keys = keys
        self._targets = targets
        self._met_targets: list[Value] = []
        self._met_keys: list[str | None] = []  # None stands for all that are not literals

    def attach(self, graph: Graph) -> None:
        if not self.keys.values:
            self._met_keys.append(None)
        graph.subscribe(self._targets, self)
        graph.subscribe(self.keys, self)
        self.accept(graph, UNKNOWN)

    def accept(self, graph: Graph, value: Value) -> None:
        for key in self.keys.values:
            text = key.text if key.kind == "string" and key.text else None
            if text not in self._met_keys and not (key.is_nothing and len(self.keys.values) > 1):
                self._met_keys.append(text)
                for target in self._met_targets:
                    self.meet(graph, target, text)
        while len(self._met_targets) < len(self._targets.values):
            target = self._targets.values[len(self._met_targets)]
            self._met_targets.append(target)
            for text in self._met_keys:
                self.meet(graph, target, text)

    def meet(self, graph: Graph, target: Value, name: str | None) -> None:
        raise NotImplementedError


class KeyedRead(Keyed):
    def __init__(
        self,
        properties: Properties,
        instance: Instance,
        constraint: Constraint,
        targets: Var,
        keys: Var,
        result: Var,
    ) -> None:
        super().__init__(properties, instance, constraint, targets, keys)
        self._result = result

    def meet(self, graph: Graph, target: Value, name: str | None) -> None:
        result = self._result
        if name is not None and not name.isdigit():
            Read(self._rows, self.instance, self.constraint, name, result).accept(graph, target)
        elif isinstance(target, Array):
            graph.flow(self._properties.sequences.item(target, self.keys.position), result)
        elif isinstance(target, Declared):
            self._rows.declared.index(target, result)
        elif isinstance(target, Exports):
            for exported in self._rows.names(target):
                graph.flow(self._rows.read(target, exported), result)
        elif isinstance(target, Obj) and isinstance(self.constraint, Get) and self.constraint.serves_copy:
            graph.add(result, OUTSIDE)
        elif isinstance(target, Obj):
            read = Read(self._rows, self.instance, self.constraint, "", result)
            graph.watch(self._rows.everything(target), Fetch(read, target))
            graph.add(result, OUTSIDE if target.has_own_prototype and target.prototypes else ABSENT)
        elif target.kind == "string":
            graph.add(result, STRING)
        elif not target.is_nothing:
            graph.add(result, target if target.is_unknown else ABSENT)


class KeyedWrite(Keyed):
    def __init__(
        self,
        properties: Properties,
        instance: Instance,
        constraint: Constraint,
        targets: Var,
        keys: Var,
        source: Var,
        place: Place | None,
    ) -> None:
        super().__init__(properties, instance, constraint, targets, keys)
        self._source = source
        self._place = place
        self.copied_from: Var | None = None
        self._copies = 0

    def meet(self, graph: Graph, target: Value, name: str | None) -> None:
        source = self._source
        if name is None and type(target) is Obj and self._stores_result():
            target.may_wrap = True
        if isinstance(target, Array):
            graph.flow(source, self._properties.sequences.loosen(target))
        elif (
            not isinstance(target, Obj)
            or isinstance(target, Vague)
            or (isinstance(target, Declared) and target.is_bundled)
        ):
            self._rows.escapes.escape_all(source)
        elif self.copied_from is not None:
            self._copies += name is None
            if self._copies <= budgets.COPY_TARGETS and graph.budget.spares(self.instance.template.module):
                concatenation.copy_loop(self._rows, target, self.copied_from, name)
            else:
                self._rows.open(target, OUTSIDE)
                self._rows.escapes.escape_all(self.copied_from)
        elif name is None and isinstance(self.constraint, Set) and self.constraint.serves_copy:
            self._rows.escapes.escape_all(source)
            self._rows.open(target, OUTSIDE)
        elif name is None:
            graph.flow(source, self._rows.rest(target))
            for value in source.values:
                self._rows.house(value, target)
        else:
            Write(self._properties, self.instance, self.constraint, name, source, self._place).accept(
                graph, target
            )

    def _stores_result(self) -> bool:
        write = self.constraint
        sources = self.instance.template.definitions(write.source) if isinstance(write, Set) else []
        return any(isinstance(each, Call) for each in sources)


def _keeps_declared_type(holder: Obj, field: Field) -> bool:
    if field.member is None:
        return False
    return isinstance(holder, Declared) or (isinstance(holder, Array) and not field.member.is_method)
