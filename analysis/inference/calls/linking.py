"""Links a call site to each function that reaches it."""

from __future__ import annotations

from analysis.graph.instances import SOMETIME, Instance, Link, Linker, Site
from analysis.graph.values import (
    OUTSIDE,
    UNDEFINED,
    UNKNOWN,
    Accessor,
    Bound,
    Closure,
    Declared,
    Sink,
    Vague,
    Value,
    Var,
)
from analysis.graph.worklist import Graph
from analysis.inference.arrows.library import Arrow, Library
from analysis.inference.calls.instantiation import Instantiator
from analysis.inference.calls.sites import Sites
from analysis.inference.objects.properties import Properties
from analysis.ir.constraints import Call, Get


class DeclaredCallees:
    """Follows the calls of functions that are known by their declared types."""

    def follow(self, site: Site, link: Link, callee: Declared, is_new: bool) -> None:
        raise NotImplementedError

    def element(self, site: Site, tag: str) -> None:
        """JSX for one of the host's own elements."""
        raise NotImplementedError


class Calls(Linker):
    def __init__(
        self,
        graph: Graph,
        properties: Properties,
        sites: Sites,
        instantiator: Instantiator,
        declared: DeclaredCallees,
    ) -> None:
        self._graph = graph
        self._rows = properties.rows
        self._classes = properties.classes
        self._sites = sites
        self._instantiator = instantiator
        self._library_calls = declared
        self._no_receiver = sites.no_receiver
        self.arrows: list[Arrow] = []  # that calls of the `Arrow.*` library have made

    def call(self, instance: Instance, call: Call) -> None:
        site = instance.sites[call.number] = Site(
            instance, call, instance.var(call.callee), instance.var(call.result)
        )
        site.kind, site.method = call.kind, call.method
        if call.is_deferred:
            site.timing = SOMETIME
        site.receiver = instance.var(call.receiver) if call.receiver >= 0 else None
        site.throws = instance.var(call.throws) if call.throws >= 0 else None
        if call.arguments:
            site.arguments = [instance.var(register) for register in call.arguments]
        if call.spread >= 0:
            self._sites.spread(site, instance.var(call.spread))
            self._graph.spread()
        if call.tag:
            self._library_calls.element(site, call.tag)
        self.start(site)

    def start(self, site: Site) -> None:
        graph = self._graph
        for var in (site.callee, site.receiver, site.further):
            if var is not None and var is not self._no_receiver:
                graph.subscribe(var, site)
        for var in site.arguments:
            graph.subscribe(var, site)
        self.evaluate(site)
        if not site.links:
            self._sites.note_return(site)

    def evaluate(self, site: Site) -> None:
        weight = _count(site.receiver) + _count(site.further)
        for var in site.arguments:
            weight += len(var.values)
        index = 0
        while index < len(site.callee.values):
            if index == len(site.links):
                site.links.append(Link(site.callee.values[index]))
            link = site.links[index]
            index += 1
            if link.weight != weight:
                is_new, link.weight = link.weight < 0, weight
                self._follow(site, link, is_new)

    def _follow(self, site: Site, link: Link, is_new: bool) -> None:
        graph, callee = self._graph, link.callee
        budget = self._graph.budget
        if not budget.spares(site.instance.template.module) or (
            isinstance(callee, Closure) and not budget.spares(callee.template.module)
        ):
            if not link.is_lost:
                link.is_lost = True
                self._sites.lose_sight(site, OUTSIDE)
        elif isinstance(callee, Closure):
            self._instantiator.follow(site, link, callee, self._receivers(site, link, callee))
        elif isinstance(callee, Declared) and callee.kind == "function":
            self._library_calls.follow(site, link, callee, is_new)
        elif not is_new:
            return
        elif isinstance(callee, Bound):
            self._sites.forward(
                site, callee.target, callee.this, callee.arguments + site.arguments
            ).kind = site.kind
        elif isinstance(callee, Sink):
            graph.flow(
                site.arguments[0] if site.arguments else site.further or graph.only(UNDEFINED), callee.target
            )
            graph.add(site.result, UNDEFINED)
            self._sites.note_return(site)
        elif isinstance(callee, Library):
            self._sites.lose_sight(site, callee.call(site, self.arrows))
        elif isinstance(callee, Vague) or (isinstance(callee, Declared) and callee.namespace is not None):
            self._sites.lose_sight(site, OUTSIDE)
        elif callee.is_unknown or callee.is_weak or isinstance(callee, Accessor):
            self._sites.lose_sight(site, OUTSIDE if callee.is_weak else UNKNOWN, is_certain=callee.is_unknown)
        else:
            self._sites.note_return(site)

    def _give_props(self, site: Site, component: Closure) -> None:
        """The framework calls a class component's methods, with each element's attributes as `this.props`."""
        props = self._rows.define(self._classes.built(component), "props")
        self._graph.flow(site.argument(0), props)
        self._graph.add(props, OUTSIDE)

    def _receivers(self, site: Site, link: Link, callee: Closure) -> list[Value]:
        """The values of `this`: of several receivers, those on which this method was found."""
        template = callee.template
        if site.kind == "new" or (site.kind == "jsx" and template.kind == "class"):
            if link.made is None:
                link.made = self._classes.allocate(site, callee)
                if site.kind == "jsx":
                    self._give_props(site, callee)
            return [link.made]
        if template.this < 0:
            return []
        if site.is_detached and site.receiver is self._no_receiver:
            # The library passes no `this` of the method's class. Only a method can miss it.
            is_method = template.kind == "method" or any(home.prototype_of for home in callee.homes)
            return [UNDEFINED if is_method else OUTSIDE]
        if site.receiver is None and _builds_on_global_object(callee):
            link.made = link.made or self._classes.allocate(site, callee)
            return [link.made, OUTSIDE]
        if site.receiver is None:
            return [UNDEFINED if template.is_strict or callee.homes else OUTSIDE]
        receivers = site.receiver.values
        if len(receivers) == 1:
            return receivers
        rows = self._rows
        if not site.method:  # as in `listener.call(context)`, which would pair each with all the others
            heirs = [each for each in receivers if rows.inherits(each, callee.homes)] if callee.homes else []
            is_method = any(home.prototype_of is not None for home in callee.homes)
            return heirs or ([OUTSIDE] if is_method and len(receivers) > 2 else receivers)
        owners: list[Value] = []
        for receiver in receivers:
            holder = rows.holder_of(receiver)
            if holder is not None and rows.read(holder, site.method).holds(callee):
                owners.append(receiver)
        return owners or [receiver for receiver in receivers if not receiver.is_nothing]


def _builds_on_global_object(callee: Closure) -> bool:
    """Sloppy `function () { this.nudge = …; return this; }` works without `new`, on the global object."""
    template = callee.template
    if template.is_strict or template.kind != "function" or any(home.prototype_of for home in callee.homes):
        return False
    returned = template.definitions(template.result)
    uses = template.readers(template.this)
    return any(each in returned for each in uses) and not any(isinstance(each, Get) for each in uses)


def _count(var: Var | None) -> int:
    return 0 if var is None else len(var.values)
