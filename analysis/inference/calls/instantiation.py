"""Gives each call an instance of its callee, typed for its own arguments, as far as the budget goes.

Calls with the same arguments share an instance. Past the budget, a call joins the function's one
shared instance, which has the values of all such calls: less precise, but nothing is lost.
"""

from __future__ import annotations

from analysis.graph import budgets
from analysis.graph.instances import REACHED, Instance, Link, Site
from analysis.graph.values import OUTSIDE, UNDEFINED, UNKNOWN, Closure, Obj, Use, Value, Var, storage
from analysis.graph.worklist import Graph
from analysis.inference.calls.context_policy import ContextPolicy, is_reflective_helper
from analysis.inference.calls.sites import Sites
from analysis.inference.objects.promises import Promises
from analysis.inference.objects.properties import Properties
from analysis.ir.constraints import Call
from analysis.ir.templates import Template
from analysis.refinement.havoc import Effects


class Annotator:
    """Adds to a function what its JSDoc or its annotations say."""

    def apply(self, instance: Instance) -> None:
        raise NotImplementedError

    def promise_result(self, template: Template, result: Var) -> None:
        """For a call that gets no instance."""
        raise NotImplementedError


class Instantiator:
    def __init__(
        self,
        graph: Graph,
        properties: Properties,
        promises: Promises,
        sites: Sites,
        effects: Effects,
        policy: ContextPolicy,
    ) -> None:
        self._graph = graph
        self._rows = properties.rows
        self._sequences = properties.sequences
        self._classes = properties.classes
        self._promises = promises
        self._sites = sites
        self._effects = effects
        self._policy = policy
        self.annotator = Annotator()
        self.called: set[Template] = set()
        self._constructions: dict[Closure, list[Site]] = {}
        self._table: dict[tuple[object, ...], Instance] = {}
        self._shared: dict[Template, list[Instance]] = {}

    def follow(self, site: Site, link: Link, callee: Closure, receivers: list[Value]) -> None:
        """Links the site to an instance, or passes on the arguments that it has gained."""
        self.called.add(callee.template)
        self._graph.changes += 1
        instance = link.instance
        if instance is not None and instance.key is not None:
            if len(instance.callers) == 1:
                del self._table[instance.key]
                instance.key = None
            elif instance.key != _key(site, callee, receivers):
                instance.callers.remove(site)
                instance = None
        if instance is not None:
            self._pour(site, instance, receivers)
        elif link.instance is not None or not link.is_lost:
            link.instance = self._choose(site, callee, receivers)
            if link.instance is None:
                link.is_lost = True
                self._give_up(site, link, callee)
            else:
                self._pour(site, link.instance, receivers)
                self._graph.spread()
                self._graph.interpreter.run(link.instance)
                self._connect(site, link, link.instance)
        if link.made is not None and link.made is not callee.canonical:
            self._note_construction(callee, site)

    def _note_construction(self, constructor: Closure, site: Site) -> None:
        """The canonical object stands for all of its class's, so it takes this call's arguments too."""
        if constructor.shared is not None and constructor.shared.is_open:
            self.pass_arguments(site, constructor.shared)
        else:
            self._constructions.setdefault(constructor, []).append(site)

    def take_constructions(self, constructor: Closure) -> list[Site]:
        return self._constructions.pop(constructor, [])

    def shed(self) -> None:
        self._table.clear()
        self._shared.clear()

    def _choose(self, site: Site, callee: Closure, receivers: list[Value]) -> Instance | None:
        key = _key(site, callee, receivers)
        instance = self._table.get(key) or _recursion(site, callee)
        if instance is not None:
            return instance
        template = callee.template
        call_budget = self._policy.grant(site, callee, receivers)
        if call_budget is None:
            return None if is_reflective_helper(template) else self.shared(callee)
        instance = self._table[key] = self.new(
            template, callee, len(site.arguments), site.further is not None
        )
        instance.key, instance.creator, instance.depth = key, site, site.instance.depth + 1
        if template.is_callback and callee.parent.call_budget is None and not self._has_other_call(callee):
            instance.is_top_level, instance.depth = callee.parent.is_top_level, callee.parent.depth
        else:
            instance.call_budget, instance.prunes = call_budget, True
        return instance

    def _has_other_call(self, callee: Closure) -> bool:
        """A callback's first instance counts as a part of the code that it is written in."""
        callee.instances += 1
        return callee.instances > 1

    def shared(self, callee: Closure) -> Instance | None:
        """The closure's shared instance, unless it is another file's and that budget is spent too."""
        if callee.shared is None:
            template = callee.template
            others = self._shared.setdefault(template, [])
            if len(others) >= (1 if self._graph.budget.is_exhausted else budgets.SHARED_CLOSURES):
                return others[0]
            if not self._policy.grant_shared(template):
                return None
            count = max(len(template.parameters), budgets.SHARED_ARGUMENTS if template.arguments >= 0 else 0)
            callee.shared = self.new(template, callee, count, True, is_shared=True)
            call_budget = callee.parent.call_budget
            if (
                len(others) >= budgets.CLOSURES_WITH_BUDGET
                and call_budget is not None
                and not call_budget.is_top_level
            ):
                callee.shared.call_budget = call_budget
                call_budget.remaining -= template.size
            others.append(callee.shared)
        return callee.shared

    def new(
        self,
        template: Template,
        closure: Closure | None,
        count: int,
        has_further: bool,
        is_shared: bool = False,
    ) -> Instance:
        graph = self._graph
        graph.changes += 1
        instance = Instance(template, closure)
        instance.blocks[0], instance.is_shared = REACHED, is_shared
        graph.instances.setdefault(template, []).append(instance)
        parameters = template.parameters
        instance.arguments = [instance.var(parameter.register) for parameter in parameters]
        if template.arguments >= 0 or template.rest is not None:
            instance.arguments += [Var() for _ in range(count - len(parameters))]
            instance.further = storage() if has_further else None
            self._collect_arguments(instance, count)
        if is_shared:  # one caller's null must not count against another
            for var in instance.arguments:
                var.weakens = True
            if template.this >= 0:
                instance.var(template.this).weakens = True
        if template.itself >= 0 and closure is not None:
            graph.add(instance.var(template.itself), closure)
        self.annotator.apply(instance)
        instance.outcome = self._outcome(instance)
        return instance

    def _collect_arguments(self, instance: Instance, count: int) -> None:
        graph, template = self._graph, instance.template
        if template.arguments >= 0:
            array = self._sequences.new_tuple(instance.arguments[:count], instance.further)
            array.is_arguments = True
            array.tail = None if instance.further is None else array.tail
            self._rows.open(array, OUTSIDE)
            graph.add(instance.var(template.arguments), array)
        if template.rest is not None:
            rest = self._sequences.new_tuple(instance.arguments[len(template.parameters) :], instance.further)
            rest.tail = None if instance.further is None else rest.tail
            graph.add(instance.var(template.rest.register), rest)

    def _outcome(self, instance: Instance) -> Var:
        graph, template = self._graph, instance.template
        result = instance.var(template.result)
        if template.is_generator:
            name = "AsyncGenerator" if template.is_async else "Generator"
            arguments = [instance.var(template.yields), result, graph.only(UNKNOWN)]
            return graph.only(self._rows.declared.builtin(name, arguments))
        if template.is_async:
            promise = self._promises.of(result)
            promise.owner = instance
            graph.flow(instance.var(template.throws), self._promises.rejections(promise))
            return graph.only(promise)
        return result

    def _pour(self, site: Site, instance: Instance, receivers: list[Value]) -> None:
        graph = self._graph
        if instance.template.this >= 0:
            this = instance.var(instance.template.this)
            for receiver in list(receivers):
                graph.add(this, receiver)
        self.pass_arguments(site, instance)

    def pass_arguments(self, site: Site, instance: Instance) -> None:
        graph = self._graph
        for position, parameter in enumerate(instance.arguments):
            given = site.arguments[position] if position < len(site.arguments) else site.further
            if given is not None:
                for index in range(len(given.values)):
                    graph.add(parameter, given.values[index])
            elif position < len(instance.template.parameters):
                graph.add(parameter, UNDEFINED)
        if instance.further is not None:
            for var in [
                *site.arguments[len(instance.arguments) :],
                *([site.further] if site.further else []),
            ]:
                for value in list(var.values):
                    graph.add(instance.further, value)

    def _connect(self, site: Site, link: Link, instance: Instance) -> None:
        graph, template = self._graph, instance.template
        instance.callers.append(site)
        assert instance.outcome is not None
        is_deferred = template.is_async or template.is_generator
        if link.made is not None:
            graph.watch(instance.outcome, _Constructed(site.result))
            if not instance.values(template.result) or any(
                not isinstance(v, Obj) for v in instance.outcome.values
            ):
                graph.add(site.result, link.made)
        elif (
            template.is_stub
            and site.method
            and isinstance(instance.closure, Closure)
            and _is_overridable(site)
        ):
            graph.add(site.result, OUTSIDE)
            is_deferred = True
        elif instance.is_shared and not is_deferred:
            _OwnResults(instance, site).attach(graph, instance.outcome)
            self._classes.name_class(site)
        else:
            graph.flow(instance.outcome, site.result)
            self._classes.name_class(site)
        if site.throws is not None and (template.is_generator or not template.is_async):
            graph.flow(instance.var(template.throws), site.throws)
        self._effects.record_call(site, instance.effects, instance.later_effects)
        if instance.returns or is_deferred:
            self._sites.note_return(site)

    def _give_up(self, site: Site, link: Link, callee: Closure) -> None:
        self._sites.lose_sight(site, link.made or OUTSIDE)
        if isinstance(link.made, Obj):
            self._rows.open(link.made, OUTSIDE)
        else:
            self.annotator.promise_result(callee.template, site.result)
        if site.receiver is not None:
            self._rows.escapes.escape_all(site.receiver)


def _key(site: Site, callee: Closure, receivers: list[Value]) -> tuple[object, ...]:
    template = callee.template
    key: list[object] = [callee, site.constraint if template.is_factory else None]
    key.extend(receivers)
    takes_all = template.arguments >= 0 or template.rest is not None
    for var in site.arguments if takes_all else site.arguments[: len(template.parameters)]:
        key.append(None)
        key.extend(var.values)
    if site.further is not None:
        key.append(...)
        key.extend(site.further.values)
    return tuple(key)


def _recursion(site: Site, callee: Closure) -> Instance | None:
    """The instance in progress that a recursive call reuses."""
    found = 0
    nearest: Instance | None = None
    instance: Instance | None = site.instance
    while instance is not None:
        if instance.closure is callee:
            found, nearest = found + 1, nearest or instance
        instance = None if instance.creator is None else instance.creator.instance
    return nearest if found >= budgets.RECURSION_DEPTH else None


def _is_overridable(site: Site) -> bool:
    """Is this a call on an object that may be of a subclass that is not in view?"""
    if site.receiver is None or not isinstance(site.constraint, Call):
        return False
    for value in site.receiver.values:
        if isinstance(value, Obj) and (value.has_escaped or (value.maker and value.maker.canonical is value)):
            return True
    return False


class _Constructed(Use):
    """A constructor that returns an object gives that, and not its `this`."""

    def __init__(self, result: Var) -> None:
        self._result = result

    def accept(self, graph: Graph, value: Value) -> None:
        if isinstance(value, Obj) or value.is_unknown:
            graph.add(self._result, value)


class _OwnResults(Use):
    """A shared instance of `identity(x)` gives back all its callers' objects, but each gets only its own.

    OUTSIDE stands for the others, in case the function has kept one and gives it to another caller.
    """

    def __init__(self, instance: Instance, site: Site) -> None:
        self._instance = instance
        self._site = site
        self._withheld: list[Value] = []

    def attach(self, graph: Graph, outcome: Var) -> None:
        if not self._site.arguments:
            graph.flow(outcome, self._site.result)
            return
        graph.watch(outcome, self)
        for var in self._site.arguments:
            graph.subscribe(var, _Released(self._withheld, self._site.result))

    def accept(self, graph: Graph, value: Value) -> None:
        site = self._site
        is_passed = value.is_obj and any(var.holds(value) for var in self._instance.arguments)
        if is_passed and site.further is None and not any(var.holds(value) for var in site.arguments):
            self._withheld.append(value)
            value = OUTSIDE
        graph.add(site.result, value)


class _Released(Use):
    def __init__(self, withheld: list[Value], result: Var) -> None:
        self._withheld = withheld
        self._result = result

    def accept(self, graph: Graph, value: Value) -> None:
        if value in self._withheld:
            graph.add(self._result, value)
