"""Links a call site to each function that reaches it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.graph import budgets
from analysis.graph.instances import NOW, SOMETIME, Instance, Link, Site
from analysis.graph.values import (
    OUTSIDE,
    UNDEFINED,
    UNKNOWN,
    Accessor,
    Array,
    Bound,
    Closure,
    Declared,
    Obj,
    Sink,
    Vague,
    Value,
    Var,
)
from analysis.inference.arrows.library import Arrow, Library
from analysis.inference.objects.sequences import Iteration
from analysis.ir.constraints import Call
from analysis.refinement.havoc import UNKNOWN_EFFECT

if TYPE_CHECKING:
    from analysis.inference.solver import Solver


class Calls:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._no_receiver = solver.only(OUTSIDE)
        self.arrows: list[Arrow] = []  # that calls of the `Arrow.*` library have made

    def call(self, instance: Instance, call: Call) -> None:
        site = instance.sites[call.number] = Site(
            instance, call, instance.var(call.callee), instance.var(call.result)
        )
        site.kind, site.method = call.kind, call.method
        site.receiver = instance.var(call.receiver) if call.receiver >= 0 else None
        site.throws = instance.var(call.throws) if call.throws >= 0 else None
        if call.arguments:
            site.arguments = [instance.var(register) for register in call.arguments]
        if call.spread >= 0:
            self.spread(site, instance.var(call.spread))
            self._solver.spread()
        self.start(site)

    def spread(self, site: Site, iterables: Var) -> None:
        """Appends the elements to the arguments, each in its place where the arrays so far are tuples."""
        site.spread, site.spread_at = iterables, len(site.arguments)
        arrays = [value for value in iterables.values if isinstance(value, Array)]
        known = max([len(array.items) for array in arrays]) if arrays else 0
        is_exact = len(iterables.values) == len(arrays) == 1 and arrays[0].tail is None
        for position in range(known if is_exact else known + 1):
            var = Var()
            iteration = Iteration(site.instance, site.constraint, var)
            iteration.position, iteration.is_onward = position, position == known
            self._solver.watch(iterables, iteration)
            if position < known:
                site.arguments = [*site.arguments, var]
            else:
                site.further = var

    def derive(self, outer: Site, callee: Var, arguments: list[Var], timing: str = NOW) -> Site:
        """A call that the library makes for `outer`. It is followed once the caller has filled it in."""
        written = outer.written()
        written.derived += 1
        if written.derived > budgets.DERIVED_CALLS:  # as when a library function is its own callback
            self._solver.escapes.escape_all(callee)
            callee = self._solver.only(OUTSIDE)
        site = Site(outer.instance, outer.constraint, callee, Var())
        site.outer, site.arguments, site.timing = outer, arguments, timing
        site.throws = outer.throws if timing == NOW else None
        site.receiver, site.is_detached = self._no_receiver, timing != SOMETIME
        outer.inner = [*outer.inner, site]
        self._solver.begin(site)
        return site

    def forward(self, outer: Site, callee: Var, receiver: Var | None, arguments: list[Var]) -> Site:
        """A call that stands for `outer`, as `f.call(...)` stands for one of `f`."""
        site = self.derive(outer, callee, arguments)
        site.result, site.receiver, site.further, site.is_forwarded = (
            outer.result,
            receiver,
            outer.further,
            True,
        )
        return site

    def start(self, site: Site) -> None:
        solver = self._solver
        for var in (site.callee, site.receiver, site.further):
            if var is not None and var is not self._no_receiver:
                solver.subscribe(var, site)
        for var in site.arguments:
            solver.subscribe(var, site)
        self.evaluate(site)
        if not site.links:
            self.note_return(site)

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
        solver, callee = self._solver, link.callee
        if isinstance(callee, Closure):
            solver.instantiator.follow(site, link, callee, self._receivers(site, link, callee))
        elif isinstance(callee, Declared) and callee.kind == "function":
            solver.library_calls.follow(site, link, callee, is_new)
        elif not is_new:
            return
        elif isinstance(callee, Bound):
            self.forward(site, callee.target, callee.this, callee.arguments + site.arguments).kind = site.kind
        elif isinstance(callee, Sink):
            solver.flow(
                site.arguments[0] if site.arguments else site.further or solver.only(UNDEFINED), callee.target
            )
            solver.add(site.result, UNDEFINED)
            self.note_return(site)
        elif isinstance(callee, Library):
            self.lose_sight(site, callee.call(site, self.arrows))
        elif isinstance(callee, Vague) or (isinstance(callee, Declared) and callee.namespace is not None):
            self.lose_sight(site, OUTSIDE)
        elif callee.is_unknown or callee.is_weak or isinstance(callee, Accessor):
            self.lose_sight(site, OUTSIDE if callee.is_weak else UNKNOWN, is_certain=callee.is_unknown)
        else:
            self.note_return(site)

    def lose_sight(self, site: Site, result: Value, is_certain: bool = True) -> None:
        """The call goes to code that can't be followed."""
        solver = self._solver
        self.note_return(site)
        if not is_certain and any(value.kind == "function" for value in site.callee.values):
            return
        solver.add(site.result, result)
        for var in site.arguments:
            solver.escapes.escape_all(var)
            for value in var.values:
                if isinstance(value, Obj) and _is_likely_extended(value, result):
                    solver.rows.open(value, OUTSIDE)
        for held in (site.further, site.receiver if site.is_forwarded or site.kind == "super" else None):
            if held is not None:
                solver.escapes.escape_all(held)
        solver.effects.record_call(site, UNKNOWN_EFFECT, 0)

    def _receivers(self, site: Site, link: Link, callee: Closure) -> list[Value]:
        """The values of `this`: of several receivers, those on which this method was found."""
        template = callee.template
        if site.kind == "new" or (site.kind == "jsx" and template.kind == "class"):
            if link.made is None:
                link.made = self._solver.classes.allocate(site, callee)
            return [link.made]
        if template.this < 0:
            return []
        if site.is_detached and site.receiver is self._no_receiver:
            # The library passes no `this` of the method's class. Only a method can miss it.
            is_method = template.kind == "method" or any(home.prototype_of for home in callee.homes)
            return [UNDEFINED if is_method else OUTSIDE]
        if site.receiver is None:
            return [UNDEFINED if template.is_strict or callee.homes else OUTSIDE]
        receivers = site.receiver.values
        if len(receivers) == 1:
            return receivers
        rows = self._solver.rows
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

    def note_return(self, site: Site) -> None:
        if not site.returns:
            site.returns = True
            if site.continuation is not None:
                self._solver.evaluator.reach(site.instance, site.continuation.target)
            if site.is_forwarded and site.outer is not None:
                self.note_return(site.outer)


def _count(var: Var | None) -> int:
    return 0 if var is None else len(var.values)


def _is_likely_extended(given: Obj, result: Value) -> bool:
    """A helper that is handed a class, a prototype or an instance is likely to add to it."""
    is_instance = given.maker is not None and result is UNKNOWN
    return is_instance or given.prototype_of is not None or given.kind == "function"
