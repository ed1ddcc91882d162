"""Keeps the constraint graph closed: every value of a variable meets every use of it.

This is Flow's propagation. A value is a lower bound of its variable and a use is an upper bound. When the two
meet, the use may add more of either. Constraints run in the order of the source and calls are followed at
once, so most variables are complete before they are used. The queues carry only what flows backwards.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.base.watchdog import WATCHDOG
from analysis.graph import budgets
from analysis.graph.budgets import Budget
from analysis.graph.instances import DEAD, REACHED, Instance, Interpreter, Linker, Site
from analysis.graph.values import (
    BOOLEAN,
    NULL,
    OUTSIDE,
    STRING,
    UNDEFINED,
    UNKNOWN,
    WEAK_NULL,
    WEAK_UNDEFINED,
    Closure,
    Task,
    Use,
    Value,
    Var,
)
from analysis.ir.templates import Template

_UNCONNECTED: Final = (Interpreter(), Linker(), Use())


class Graph:
    """The variables and instances of one solution, and the worklist that passes values on between them."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.variables: list[Var] = []  # all that have a bound
        self.instances: dict[Template, list[Instance]] = {}
        self.closures: dict[Template, list[Closure]] = {}
        self.changes = 0  # counts calls followed, instances and escapes: all that is more than looking
        self.trail: list[tuple[Var, Use]] | None = None  # the uses being added, if they may be taken back
        self.interpreter, self.linker, self._overflow = _UNCONNECTED
        self._literals: dict[str, Value] = {}
        self._changed: list[Var] = []
        self._new_sites: list[Site] = []
        self._tasks: list[Task] = []

    def connect(self, interpreter: Interpreter, linker: Linker, overflow: Use) -> None:
        """`overflow` gets each object for which a variable has no room."""
        self.interpreter, self.linker, self._overflow = interpreter, linker, overflow

    def disconnect(self) -> None:
        self.interpreter, self.linker, self._overflow = _UNCONNECTED
        for literal in self._literals.values():
            literal.alone = None

    def add(self, var: Var, value: Value) -> None:
        """Makes the value a lower bound of the variable."""
        if var.weakens:
            if value is NULL:
                value = WEAK_NULL
            elif value is UNDEFINED:
                value = WEAK_UNDEFINED
            elif var.widens and value.text is not None and value.kind == "boolean":
                value = BOOLEAN
        values, budget = var.values, self.budget
        if var.holds(value):
            return
        if var.is_full and value.kind == "object":
            self._overflow.accept(self, value)
            return
        if len(values) >= budget.objects:
            widened = self._widened(var, value)
            if widened is not value:
                var.is_full = var.is_full or value.kind == "object"
                self.add(var, widened)
                return
        if not values and var.use is None:
            self.variables.append(var)
        var.append(value)
        budget.count_flow()
        if var.use is None:
            var.sent = len(var.values)
        elif var.sent == len(var.values) - 1:
            self._changed.append(var)

    def _widened(self, var: Var, value: Value) -> Value:
        if value.is_obj:
            budget = self.budget
            if (
                var.functions >= budget.functions
                if value.kind == "function"
                else var.objects >= budget.objects
            ):
                self._overflow.accept(self, value)
                return OUTSIDE
        elif value.text is not None and value.kind == "string":
            return STRING if len(var.values) >= budgets.LITERALS_PER_VARIABLE else value
        return value

    def watch(self, var: Var, use: Use) -> None:
        """Makes the use an upper bound of the variable."""
        WATCHDOG.step()
        self.subscribe(var, use)
        for index in range(var.sent):
            use.accept(self, var.values[index])

    def subscribe(self, var: Var, use: Use) -> None:
        """Like `watch`, for a use that has already seen the values so far."""
        if var.use is None and not var.values:
            self.variables.append(var)
        var.add_use(use)
        if self.trail is not None:
            self.trail.append((var, use))

    def flow(self, source: Var, target: Var) -> None:
        if source is not target:
            self.watch(source, target)

    def each(self, var: Var, action: Callable[[Value], None]) -> None:
        self.watch(var, _Action(action))

    def literal(self, text: str) -> Value:
        value = self._literals.get(text)
        if value is None:
            value = self._literals[text] = Value("string", text)
        return value

    def only(self, value: Value) -> Var:
        var = Var()
        self.add(var, value)
        return var

    def schedule(self, task: Task) -> None:
        if not task.is_queued:
            task.is_queued = True
            self._tasks.append(task)

    def reach(self, instance: Instance, block: int) -> None:
        """Opens a block, so that its constraints will run."""
        if instance.blocks[block] == DEAD:
            instance.blocks[block] = REACHED
            if not instance.is_running:
                self.schedule(instance)

    def begin(self, site: Site) -> None:
        """Queues a call that a use makes. It is followed before the next constraint runs."""
        self.budget.work += 1
        if self.budget.work > 2 * self.budget.work_limit:  # calls that beget calls must end, too
            site.callee = self.only(UNKNOWN)
        site.is_queued = True
        self._new_sites.append(site)

    def spread(self) -> None:
        """Passes each new value on to the uses of its variable."""
        while self._changed:
            WATCHDOG.step()
            var = self._changed.pop()
            first = var.use
            assert first is not None
            while var.sent < len(var.values):
                value, second, further = var.values[var.sent], var.second_use, var.further_uses
                # A use that is added meanwhile gets the value from `watch`.
                count = 0 if further is None else len(further)
                var.sent += 1
                first.accept(self, value)
                if second is not None:
                    second.accept(self, value)
                if further is not None:
                    for index in range(count):
                        further[index].accept(self, value)

    def catch_up(self) -> None:
        """Passes on all new values, and follows new calls."""
        while self._changed or self._new_sites:
            self.spread()
            sites, self._new_sites = self._new_sites, []
            for site in sites:
                site.is_queued = False
                self.linker.start(site)

    def settle(self) -> None:
        """Reaches the fixed point."""
        self.catch_up()
        while self._tasks:
            tasks, self._tasks = self._tasks, []
            for task in tasks:
                task.is_queued = False
                task.run(self)
                self.catch_up()


class _Action(Use):
    def __init__(self, action: Callable[[Value], None]) -> None:
        self._action = action

    def accept(self, graph: Graph, value: Value) -> None:
        self._action(value)
