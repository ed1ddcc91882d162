"""Keeps the constraint graph closed: every value of a variable meets every use of it.

Constraints are run in the order of the source and calls are followed at once, so most variables are
complete before they are used. The queues carry only what flows backwards.
"""

from __future__ import annotations

from collections.abc import Callable

from analysis.base.watchdog import WATCHDOG
from analysis.graph import budgets
from analysis.graph.budgets import Budget
from analysis.graph.instances import Instance, Site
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
from analysis.inference.annotations import Annotations
from analysis.inference.calls.instantiation import Instantiator
from analysis.inference.calls.linking import Calls
from analysis.inference.declared.calls import LibraryCalls
from analysis.inference.declared.values import DeclaredTypes
from analysis.inference.evaluator import Evaluator
from analysis.inference.module_loader import ModuleLoader
from analysis.inference.modules import Modules
from analysis.inference.objects.classes import Classes
from analysis.inference.objects.escapes import Escapes
from analysis.inference.objects.promises import Promises
from analysis.inference.objects.rows import Rows
from analysis.inference.objects.sequences import Sequences
from analysis.inference.read_only import ReadOnlyStatements
from analysis.ir.templates import Module, Template
from analysis.refinement.havoc import Effects


class Solver:
    """Solves `checked modules` whole, and as much of what they import as they need."""

    __deletable__ = (
        "read_only", "calls", "classes", "annotations", "declared", "effects", "escapes", "evaluator",
        "instantiator", "library_calls", "modules", "promises", "rows", "sequences",
    )  # fmt: skip

    def __init__(self, loader: ModuleLoader, checked_modules: list[Module], budget: Budget) -> None:
        self.loader = loader
        self.checked_modules = set(checked_modules)
        self.budget = budget
        self.variables: list[Var] = []  # all that have a bound
        self.instances: dict[Template, list[Instance]] = {}
        self.closures: dict[Template, list[Closure]] = {}
        self.called: set[Template] = set()
        self.work = 0
        self.changes = 0  # counts calls followed, instances and escapes: all that is more than looking
        size = self.size = sum([template.size for module in checked_modules for template in module.templates])
        self.work_limit = budgets.BASE_WORK + budgets.WORK_PER_CONSTRAINT * size
        self.copies_left = budgets.BASE_COPIES + budgets.COPIES_PER_CONSTRAINT * size
        self.is_exhausted = False
        self.had_flows_to_spare = False  # so that a few more would have changed nothing
        self.trail: list[tuple[Var, Use]] | None = (
            None  # of the uses being added, if they are to be taken back
        )
        self._flows = 0
        self._flow_limit = budgets.BASE_FLOWS + budgets.FLOWS_PER_CONSTRAINT * size
        percent = budgets.FILE_FLOWS_PERCENT if budget.checks else budgets.PACKAGE_FLOWS_PERCENT
        self._last_flow = self._flow_limit * percent // 100
        self._objects = budgets.OBJECTS_PER_VARIABLE
        self._functions = budgets.FUNCTIONS_PER_VARIABLE
        self._literals: dict[str, Value] = {}
        self._changed: list[Var] = []
        self._new_sites: list[Site] = []
        self._tasks: list[Task] = []
        self.declared: DeclaredTypes = DeclaredTypes(self)
        self.rows: Rows = Rows(self)
        self.sequences: Sequences = Sequences(self)
        self.promises: Promises = Promises(self)
        self.effects: Effects = Effects(self)
        self.escapes: Escapes = Escapes(self)
        self.annotations: Annotations = Annotations(self)
        self.classes: Classes = Classes(self)
        self.instantiator: Instantiator = Instantiator(self)
        self.library_calls: LibraryCalls = LibraryCalls(self)
        self.calls: Calls = Calls(self)
        self.modules: Modules = Modules(self)
        self.evaluator: Evaluator = Evaluator(self)
        self.read_only: ReadOnlyStatements = ReadOnlyStatements(self)

    def add(self, var: Var, value: Value) -> None:
        """Makes the value a lower bound of the variable."""
        if var.weakens:
            if value is NULL:
                value = WEAK_NULL
            elif value is UNDEFINED:
                value = WEAK_UNDEFINED
            elif var.widens and value.text is not None and value.kind == "boolean":
                value = BOOLEAN
        values = var.values
        if var.holds(value):
            return
        if var.is_full and value.kind == "object":
            self.escapes.escape(value)
            return
        if len(values) >= self._objects:
            widened = self._widened(var, value)
            if widened is not value:
                var.is_full = var.is_full or value.kind == "object"
                self.add(var, widened)
                return
        if not values and var.use is None:
            self.variables.append(var)
        var.append(value)
        self._flows += 1
        if self._flows == self._flow_limit:
            self._objects = budgets.OBJECTS_WHEN_EXHAUSTED
        elif self._flows == self._last_flow:
            self._objects = self._functions = 1
            self.is_exhausted, self.work_limit = True, 0
        if var.use is None:
            var.sent = len(var.values)
        elif var.sent == len(var.values) - 1:
            self._changed.append(var)

    def _widened(self, var: Var, value: Value) -> Value:
        if value.is_obj:
            if var.functions >= self._functions if value.kind == "function" else var.objects >= self._objects:
                self.escapes.escape(value)
                return OUTSIDE
        elif value.text is not None and value.kind == "string":
            return STRING if len(var.values) >= budgets.LITERALS_PER_VARIABLE else value
        return value

    def freeze_budgets(self) -> None:
        """Leaves the room in each variable as it is, however many values are passed on from now on."""
        self.had_flows_to_spare = self._flows + budgets.FLOWS_OF_ONE_READ < self._flow_limit
        self._flow_limit = self._last_flow = -1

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

    def values_of(self, template: Template, register: int) -> list[Value]:
        """What the register holds in all of the template's instances."""
        instances = self.instances.get(template, [])
        WATCHDOG.step(1 + len(instances))
        return list({value: True for instance in instances for value in instance.values(register)})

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

    def begin(self, site: Site) -> None:
        """Queues a call that a use makes. It is followed before the next constraint runs."""
        self.work += 1
        if self.work > 2 * self.work_limit:  # calls that beget calls must end, too
            site.callee = self.only(UNKNOWN)
        site.is_queued = True
        self._new_sites.append(site)

    def catch_up(self) -> None:
        """Passes on all new values, and follows new calls."""
        while self._changed or self._new_sites:
            self.spread()
            sites, self._new_sites = self._new_sites, []
            for site in sites:
                site.is_queued = False
                self.calls.start(site)

    def spread(self) -> None:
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

    def dismiss(self) -> None:
        """The parts point back at it, and would otherwise wait for the collector."""
        for literal in self._literals.values():
            literal.alone = None
        self.declared.dismiss()
        del (
            self.read_only,
            self.calls,
            self.classes,
            self.annotations,
            self.declared,
            self.effects,
            self.escapes,
        )
        del self.evaluator, self.instantiator, self.library_calls, self.modules, self.promises, self.rows
        del self.sequences

    def settle(self) -> None:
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

    def accept(self, solver: Solver, value: Value) -> None:
        self._action(value)
