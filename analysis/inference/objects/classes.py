"""Functions as constructors: their prototypes, their objects, and the `this` of their methods."""

from __future__ import annotations

from analysis.graph import budgets
from analysis.graph.instances import Instance, Site
from analysis.graph.values import OUTSIDE, Array, Closure, Declared, Field, Obj, Value, Var
from analysis.graph.worklist import Graph
from analysis.inference.objects.concatenation import concatenate
from analysis.inference.objects.reads import Read
from analysis.inference.objects.rows import Rows
from analysis.ir.constraints import Branch, Call, Constant, MakeFunction, Set
from analysis.ir.predicates import Predicate
from analysis.ir.templates import Module, Template
from analysis.refinement.narrowing import EITHER, NO, YES, Objects


class Classes(Objects):
    """Makes functions and the objects that they construct. Tests ask it about objects, too."""

    def __init__(self, graph: Graph, rows: Rows, checked_modules: set[Module]) -> None:
        self._graph = graph
        self._rows = rows
        self._checked_modules = checked_modules

    def holder_of(self, value: Value) -> Obj | None:
        return self._rows.holder_of(value)

    def read(self, holder: Obj, name: str) -> Field:
        return self._rows.read(holder, name)

    def presence(self, value: Value, name: str) -> int:
        return self._rows.presence(value, name)

    def array_of_unknown(self, unknown: Value) -> Obj:
        return self._rows.declared.array_of_unknown(unknown)

    def predicate_of(self, callee: Value) -> Predicate | None:
        return self._rows.declared.predicate_of(callee)

    def narrow(self, callee: Value, source: Var, result: Var) -> bool:
        return isinstance(callee, Declared) and self._rows.declared.narrow(callee, source, result)

    def make_function(self, instance: Instance, constraint: MakeFunction) -> None:
        graph = self._graph
        closure = Closure(constraint.template, instance, self._rows.declared.prototypes("Function"))
        closure.owner, closure.site = instance, constraint
        graph.closures.setdefault(constraint.template, []).append(closure)
        if constraint.prototype >= 0:
            prototype = self._rows.default_prototype(closure).values[0]
            assert isinstance(prototype, Obj)
            graph.add(instance.var(constraint.prototype), prototype)
            if constraint.base >= 0:
                base, inherited = instance.var(constraint.base), Var()
                graph.watch(base, Read(self._rows, instance, constraint, "prototype", inherited))
                if not any(isinstance(value, Obj) or value.is_unknown for value in inherited.values):
                    graph.add(inherited, OUTSIDE)
                self._rows.inherit_all(prototype, inherited)
                self._rows.inherit_all(closure, base)
        graph.add(instance.var(constraint.result), closure)

    def name_class(self, site: Site) -> None:
        """A class that a helper has built goes by the name that it is first given."""
        call = site.constraint
        if isinstance(call, Call) and call.class_name:
            for value in site.result.values:
                if isinstance(value, Closure) and value.parent.parent is not None and not value.is_named:
                    value.name, value.is_named = call.class_name, True

    def _new_object(self, constructor: Closure) -> Obj:
        rows = self._rows
        made = rows.new_object()
        made.maker, made.owner = constructor, constructor.parent
        rows.inherit_all(made, rows.read(constructor, "prototype"))
        return made

    def allocate(self, site: Site, constructor: Closure) -> Obj:
        most = (
            budgets.TOP_LEVEL_OBJECTS_PER_CLASS
            if site.instance.runs_once
            else self._graph.budget.limits.objects
        )
        if constructor.objects >= most:
            return self.canonical(constructor)
        constructor.objects += 1
        made = self._new_object(constructor)
        made.owner, made.site = site.instance, site.constraint
        if constructor.template.module in self._checked_modules:
            concatenate(self._rows, made, [self._graph.only(self.common_row(constructor))])
        return made

    def canonical(self, constructor: Closure) -> Obj:
        if constructor.canonical is None:
            constructor.canonical = self._new_object(constructor)
        return constructor.canonical

    def common_row(self, constructor: Closure) -> Obj:
        if constructor.common is None:
            constructor.common = self._rows.new_object()
        return constructor.common

    def is_unseen_call(self, instance: Instance) -> bool:
        """Is the instance a part of a method that only code out of view calls on this object?"""
        while instance.creator is not None:
            if instance.creator.kind == "new":
                return False
            instance = instance.creator.instance
        closure = instance.closure
        return instance.is_open and closure is not None and closure.canonical is None

    def typical_object(self, constructor: Value, result: Var) -> None:
        """Adds an object that stands for any of the class's."""
        if isinstance(constructor, Closure) and constructor.template.kind in ("function", "class"):
            self._graph.add(result, self.built(constructor))
        elif isinstance(constructor, Declared):
            self._rows.declared.instance_of(constructor, result)

    def built(self, constructor: Closure) -> Obj:
        """The canonical object, with its constructor queued to run on it."""
        if not constructor.is_built:
            constructor.is_built = True
            self._graph.changes += 1
            self._rows.escapes.closures.append(constructor)
        return self.canonical(constructor)

    def is_constructor(self, closure: Closure) -> bool:
        template = closure.template
        if template.kind != "function":
            return template.kind == "class"
        is_used_as_one = closure.objects > 0 or closure.canonical is not None or "prototype" in closure.fields
        # `Cache.prototype.put = function Cache_put() {…}` is a method, whatever its name.
        is_method = any(home.prototype_of is not None for home in closure.homes)
        is_named_as_one = closure.name[:1].isupper() and not is_method
        return template.this >= 0 and (is_used_as_one or (is_named_as_one and not _only_reads_this(template)))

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
        rows = self._rows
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
        above = self._rows.chain(prototype)
        if isinstance(typical, Declared):
            return typical.interface is None or any(_declares(link, typical) for link in above)
        return any(parent in above for parent in typical.prototypes)


def _declares(value: Value, kind: Declared) -> bool:
    if not isinstance(value, Declared) or kind.interface is None:
        return False
    return kind.interface in value.lineage


def _only_reads_this(template: Template) -> bool:
    """`function FrameToString() { return this.name(); }` builds nothing."""
    gives_result = any(not isinstance(each, Constant) for each in template.definitions(template.result))
    return gives_result and not any(
        isinstance(each, (Set, Branch)) for each in template.readers(template.this)
    )
