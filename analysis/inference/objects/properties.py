"""The uses that read and write a property, by name or by a computed key."""

from __future__ import annotations

from typing import TYPE_CHECKING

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
from analysis.inference.arrows.library import member_of_unknown
from analysis.inference.objects import concatenation
from analysis.ir.constraints import Constraint, Get, Set

if TYPE_CHECKING:
    from analysis.inference.solver import Solver


class Read(Use):
    def __init__(self, instance: Instance, constraint: Constraint, name: str, result: Var) -> None:
        self.instance = instance
        self.constraint = constraint
        self.name = name
        self.result = result

    def accept(self, solver: Solver, value: Value) -> None:
        holder = solver.rows.holder_of(value)
        if holder is None or not self.name:
            if not value.is_nothing:
                solver.add(self.result, member_of_unknown(value, self.name) if value.is_unknown else UNKNOWN)
        elif self.name == "__proto__":
            for prototype in holder.prototypes:
                solver.add(self.result, prototype)
        else:
            field = solver.rows.read(holder, self.name)
            is_plain = len(field.values) > 0 and not field.has_accessor()
            solver.watch(field, self.result if is_plain else _Fetch(self, value))
            if not field.is_found and not field.values:
                solver.add(self.result, ABSENT)


class _Fetch(Use):
    """Passes on what a field holds, calling its getter on the object that was read."""

    def __init__(self, read: Read, receiver: Value) -> None:
        self._read = read
        self._receiver = receiver

    def accept(self, solver: Solver, value: Value) -> None:
        read = self._read
        if not isinstance(value, Accessor):
            solver.add(read.result, value)
        elif value.is_getter:
            site = Site(read.instance, read.constraint, value.function, read.result)
            site.receiver = solver.only(self._receiver)
            solver.begin(site)


class Write(Use):
    def __init__(
        self, instance: Instance, constraint: Constraint, name: str, source: Var, place: Place | None
    ) -> None:
        self._instance = instance
        self._constraint = constraint
        self._name = name
        self._source = source
        self._place = place

    def accept(self, solver: Solver, value: Value) -> None:
        if not isinstance(value, Obj) or isinstance(value, Vague):
            if value.is_unknown or isinstance(value, Vague):
                solver.escapes.escape_all(self._source)
        elif self._name == "__proto__":
            solver.rows.inherit_all(value, self._source)
        elif not (self._updates_nothing(solver, value) or self._is_intercepted(solver, value)):
            self._assign(solver, value)
            maker = value.maker
            if (
                maker is not None
                and maker.canonical is value
                and solver.classes.is_unseen_call(self._instance)
            ):
                self._assign(solver, solver.classes.common_row(maker))

    def _updates_nothing(self, solver: Solver, holder: Obj) -> bool:
        constraint = self._constraint
        is_update = isinstance(constraint, Set) and constraint.is_update and constraint.key < 0
        return is_update and not solver.rows.read(holder, self._name).is_found

    def _assign(self, solver: Solver, holder: Obj) -> None:
        constraint = self._constraint
        field = solver.rows.define(holder, self._name)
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
        solver.rows.store(holder, field, self._source)

    def _is_intercepted(self, solver: Solver, holder: Obj) -> bool:
        """A setter takes the value, and a declared property keeps its declared type."""
        if isinstance(holder, Closure) and self._name == "prototype":
            return False
        is_intercepted = False
        for field in solver.rows.find(holder, self._name):
            if _keeps_declared_type(holder, field):
                solver.library_calls.assign(self._instance, self._constraint, holder, field, self._source)
                return True
            for value in list(field.values) if field.has_accessor() else NO_VALUES:
                if isinstance(value, Accessor):
                    is_intercepted = True
                    if not value.is_getter:
                        site = Site(self._instance, self._constraint, value.function, Var())
                        site.receiver, site.arguments = solver.only(holder), [self._source]
                        solver.begin(site)
        return is_intercepted


class Keyed(Use):
    """Meets each object with each key."""

    def __init__(self, instance: Instance, constraint: Constraint, targets: Var, keys: Var) -> None:
        self.instance = instance
        self.constraint = constraint
        self.keys = keys
        self._targets = targets
        self._met_targets: list[Value] = []
        self._met_keys: list[str | None] = []  # None stands for all that are not literals

    def attach(self, solver: Solver) -> None:
        if not self.keys.values:
            self._met_keys.append(None)
        solver.subscribe(self._targets, self)
        solver.subscribe(self.keys, self)
        self.accept(solver, UNKNOWN)

    def accept(self, solver: Solver, value: Value) -> None:
        for key in self.keys.values:
            text = key.text if key.kind == "string" and key.text else None
            if text not in self._met_keys and not (key.is_nothing and len(self.keys.values) > 1):
                self._met_keys.append(text)
                for target in self._met_targets:
                    self.meet(solver, target, text)
        while len(self._met_targets) < len(self._targets.values):
            target = self._targets.values[len(self._met_targets)]
            self._met_targets.append(target)
            for text in self._met_keys:
                self.meet(solver, target, text)

    def meet(self, solver: Solver, target: Value, name: str | None) -> None:
        raise NotImplementedError


class KeyedRead(Keyed):
    def __init__(
        self, instance: Instance, constraint: Constraint, targets: Var, keys: Var, result: Var
    ) -> None:
        super().__init__(instance, constraint, targets, keys)
        self._result = result

    def meet(self, solver: Solver, target: Value, name: str | None) -> None:
        result = self._result
        if name is not None and not name.isdigit():
            Read(self.instance, self.constraint, name, result).accept(solver, target)
        elif isinstance(target, Array):
            solver.flow(solver.sequences.item(target, self.keys.position), result)
        elif isinstance(target, Declared):
            solver.declared.members.index(target, result)
        elif isinstance(target, Exports):
            for exported in solver.rows.names(target):
                solver.flow(solver.rows.read(target, exported), result)
        elif isinstance(target, Obj) and isinstance(self.constraint, Get) and self.constraint.serves_copy:
            solver.add(result, OUTSIDE)
        elif isinstance(target, Obj):
            read = Read(self.instance, self.constraint, "", result)
            solver.watch(solver.rows.everything(target), _Fetch(read, target))
            solver.add(result, OUTSIDE if target.has_own_prototype and target.prototypes else ABSENT)
        elif target.kind == "string":
            solver.add(result, STRING)
        elif not target.is_nothing:
            solver.add(result, target if target.is_unknown else ABSENT)


class KeyedWrite(Keyed):
    def __init__(
        self,
        instance: Instance,
        constraint: Constraint,
        targets: Var,
        keys: Var,
        source: Var,
        place: Place | None,
    ) -> None:
        super().__init__(instance, constraint, targets, keys)
        self._source = source
        self._place = place
        self.copied_from: Var | None = None
        self._copies = 0

    def meet(self, solver: Solver, target: Value, name: str | None) -> None:
        source = self._source
        if isinstance(target, Array):
            solver.flow(source, solver.sequences.loosen(target))
        elif (
            not isinstance(target, Obj)
            or isinstance(target, Vague)
            or (isinstance(target, Declared) and target.is_bundled)
        ):
            solver.escapes.escape_all(source)
        elif self.copied_from is not None:
            self._copies += name is None
            if self._copies <= budgets.COPY_TARGETS:
                concatenation.copy_loop(solver, target, self.copied_from, name)
            else:
                solver.rows.open(target, OUTSIDE)
                solver.escapes.escape_all(self.copied_from)
        elif name is None and isinstance(self.constraint, Set) and self.constraint.serves_copy:
            solver.escapes.escape_all(source)
            solver.rows.open(target, OUTSIDE)
        elif name is None:
            solver.flow(source, solver.rows.rest(target))
            for value in source.values:
                solver.rows.house(value, target)
        else:
            Write(self.instance, self.constraint, name, source, self._place).accept(solver, target)


def _keeps_declared_type(holder: Obj, field: Field) -> bool:
    if field.member is None:
        return False
    return isinstance(holder, Declared) or (isinstance(holder, Array) and not field.member.is_method)
