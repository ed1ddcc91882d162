"""Functions as constructors: their prototypes, their objects, and the `this` of their methods."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.graph import budgets
from analysis.graph.instances import Instance, Site
from analysis.graph.values import OUTSIDE, Array, Closure, Declared, Field, Obj, Value, Var
from analysis.inference.objects.concatenation import concatenate
from analysis.inference.objects.properties import Read
from analysis.ir.constraints import Call, MakeFunction
from analysis.refinement.narrowing import EITHER, NO, YES

if TYPE_CHECKING:
    from analysis.inference.solver import Solver


class Classes:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._constructions: dict[Closure, list[Site]] = {}

    def make_function(self, instance: Instance, constraint: MakeFunction) -> None:
        solver = self._solver
        closure = Closure(constraint.template, instance, solver.declared.prototypes("Function"))
        closure.owner, closure.site = instance, constraint
        solver.closures.setdefault(constraint.template, []).append(closure)
        if constraint.prototype >= 0:
            prototype = self.default_prototype(closure).values[0]
            assert isinstance(prototype, Obj)
            solver.add(instance.var(constraint.prototype), prototype)
            if constraint.base >= 0:
                base, inherited = instance.var(constraint.base), Var()
                solver.watch(base, Read(instance, constraint, "prototype", inherited))
                if not any(isinstance(value, Obj) or value.is_unknown for value in inherited.values):
                    solver.add(inherited, OUTSIDE)
                solver.rows.inherit_all(prototype, inherited)
                solver.rows.inherit_all(closure, base)
        solver.add(instance.var(constraint.result), closure)

    def default_prototype(self, constructor: Closure) -> Field:
        rows = self._solver.rows
        prototype = rows.new_object()
        prototype.prototype_of, prototype.owner = constructor, constructor.parent
        self._solver.add(rows.define(prototype, "constructor"), constructor)
        field = rows.define(constructor, "prototype", constructor.template.name_place)
        self._solver.add(field, prototype)
        return field

    def name_class(self, site: Site) -> None:
        """A class that a helper has built goes by the name that it is first given."""
        call = site.constraint
        if isinstance(call, Call) and call.class_name:
            for value in site.result.values:
                if isinstance(value, Closure) and value.parent.parent is not None and not value.is_named:
                    value.name, value.is_named = call.class_name, True

    def _new_object(self, constructor: Closure) -> Obj:
        rows = self._solver.rows
        made = rows.new_object()
        made.maker, made.owner = constructor, constructor.parent
        rows.inherit_all(made, rows.read(constructor, "prototype"))
        return made

    def allocate(self, site: Site, constructor: Closure) -> Obj:
        most = budgets.TOP_LEVEL_OBJECTS_PER_CLASS if site.instance.runs_once else self._solver.budget.objects
        if constructor.objects >= most:
            return self.canonical(constructor)
        constructor.objects += 1
        made = self._new_object(constructor)
        made.owner, made.site = site.instance, site.constraint
        if constructor.template.module in self._solver.checked_modules:
            concatenate(self._solver, made, [self._solver.only(self.common_row(constructor))])
        return made

    def canonical(self, constructor: Closure) -> Obj:
        if constructor.canonical is None:
            constructor.canonical = self._new_object(constructor)
        return constructor.canonical

    def common_row(self, constructor: Closure) -> Obj:
        if constructor.common is None:
            constructor.common = self._solver.rows.new_object()
        return constructor.common

    def is_unseen_call(self, instance: Instance) -> bool:
        """Is the instance a part of a method that only code out of view calls on this object?"""
        while instance.creator is not None:
            if instance.creator.kind == "new":
                return False
            instance = instance.creator.instance
        closure = instance.closure
        return instance.is_open and closure is not None and closure.canonical is None

    def note_construction(self, constructor: Closure, site: Site) -> None:
        """The canonical object stands for all of its class's, so it takes this call's arguments too."""
        if constructor.shared is not None and constructor.shared.is_open:
            self._solver.instantiator.pass_arguments(site, constructor.shared)
        else:
            self._constructions.setdefault(constructor, []).append(site)

    def take_constructions(self, constructor: Closure) -> list[Site]:
        return self._constructions.pop(constructor, [])

    def typical_object(self, constructor: Value, result: Var) -> None:
        """Adds an object that stands for any of the class's."""
        if isinstance(constructor, Closure) and constructor.template.kind in ("function", "class"):
            self._solver.add(result, self.built(constructor))
        elif isinstance(constructor, Declared):
            self._solver.declared.members.instance_of(constructor, result)

    def built(self, constructor: Closure) -> Obj:
        """The canonical object, with its constructor queued to run on it."""
        if not constructor.is_built:
            constructor.is_built = True
            self._solver.changes += 1
            self._solver.escapes.closures.append(constructor)
        return self.canonical(constructor)

    def is_constructor(self, closure: Closure) -> bool:
        template = closure.template
        if template.kind != "function":
            return template.kind == "class"
        is_used_as_one = closure.objects > 0 or closure.canonical is not None or "prototype" in closure.fields
        return template.this >= 0 and (is_used_as_one or closure.name[:1].isupper())

    def receivers_of(self, method: Closure) -> list[Value]:
        """What `this` is when code out of view calls the function."""
        if self.is_constructor(method):
            return [self.built(method)]
        constructors = [home.prototype_of for home in method.homes if home.prototype_of is not None]
        if constructors:
            return [self.built(constructor) for constructor in constructors]
        homes: list[Value] = [home for home in method.homes if not isinstance(home, Array)]
        if homes and all(isinstance(home, Obj) and home.maker is not None for home in homes):
            return homes
        return [*homes, OUTSIDE]

    def is_instance(self, value: Value, constructor: Value) -> int:
        if not isinstance(value, Obj):
            return NO
        rows = self._solver.rows
        prototypes = rows.read(constructor, "prototype").values if isinstance(constructor, Obj) else []
        chain = rows.chain(value)[1:]
        for prototype in prototypes:
            if prototype in chain or (isinstance(prototype, Declared) and _declares(value, prototype)):
                return YES
        is_known = len(prototypes) > 0 and not any(link.is_unknown for link in [*prototypes, *chain])
        may_be_derived = isinstance(value, Declared) or (
            value.maker is not None and value.maker.canonical is value
        )
        if is_known and may_be_derived:
            return EITHER if any(self._is_below(prototype, value) for prototype in prototypes) else NO
        return NO if is_known else EITHER

    def _is_below(self, prototype: Value, typical: Obj) -> bool:
        """Could an object that is known only as the typical one of its class have this prototype?"""
        above = self._solver.rows.chain(prototype)
        if isinstance(typical, Declared):
            return typical.interface is None or any(_declares(link, typical) for link in above)
        return any(parent in above for parent in typical.prototypes)


def _declares(value: Value, kind: Declared) -> bool:
    if not isinstance(value, Declared) or kind.interface is None:
        return False
    return any(facet.interface is kind.interface for facet in value.facets)
