"""Spends the budget on the calls that are most worth an instance of their own."""

from __future__ import annotations

from analysis.graph import budgets
from analysis.graph.instances import CallBudget, Site
from analysis.graph.values import Closure, Obj, Value
from analysis.graph.worklist import Graph
from analysis.ir.templates import Module, Template


class ContextPolicy:
    """Decides which calls get a context of their own, and which join the function's shared instance."""

    def __init__(self, graph: Graph, checked_modules: set[Module]) -> None:
        self._checked_modules = checked_modules
        self._graph = graph
        self._budget = graph.budget.limits
        # What is left for other files' functions: when a top level calls them, and otherwise.
        self._foreign_setup = budgets.FOREIGN_SETUP
        self._foreign_work = graph.budget.limits.foreign + graph.budget.size

    def grant(self, site: Site, callee: Closure, receivers: list[Value]) -> CallBudget | None:
        """Pays for an instance, and returns the budget that the calls inside it draw on."""
        template, call_budget = callee.template, self._call_budget(site)
        is_first_callback = (
            template.is_callback and callee.instances == 0 and callee.parent.call_budget is None
        )
        if not (is_first_callback or self._is_worth_it(site, template, receivers, call_budget)):
            return None
        call_budget.remaining -= template.size
        call_budget.is_suspect = call_budget.is_suspect or (
            site.instance.call_budget is None and _omits(site, template)
        )
        if not self._is_own(template) and call_budget.is_top_level:
            self._foreign_setup -= template.size
        elif not self._is_own(template):
            self._foreign_work -= template.size
        return call_budget

    def grant_shared(self, template: Template) -> bool:
        if self._is_own(template):
            return True
        if self._foreign_work < 0:
            return False
        self._foreign_work -= template.size
        return True

    def _is_own(self, template: Template) -> bool:
        return template.module in self._checked_modules

    def _call_budget(self, site: Site) -> CallBudget:
        written, caller = site.written(), site.instance
        if written.call_budget is None:
            if caller.call_budget is not None:
                written.call_budget = caller.call_budget
            elif caller.is_top_level:
                is_dependency = caller.template.module.is_dependency and not self._is_own(caller.template)
                written.call_budget = CallBudget(
                    budgets.DEPENDENCY_TOP_LEVEL_CALL if is_dependency else budgets.TOP_LEVEL_CALL, True
                )
            else:
                written.call_budget = CallBudget(
                    self._budget.call if self._is_own(caller.template) else 0, False
                )
        return written.call_budget

    def _is_worth_it(
        self, site: Site, template: Template, receivers: list[Value], call_budget: CallBudget
    ) -> bool:
        graph, caller, checks = self._graph, site.instance, self._budget.checks
        if graph.budget.work > graph.budget.work_limit or caller.depth >= budgets.INSTANCE_DEPTH:
            return False
        count = len(graph.instances.get(template, []))
        spent = count * template.size
        is_written_here = caller.call_budget is None and self._is_own(caller.template)
        is_foreign = not (is_written_here or self._is_own(template))
        if checks and (is_written_here or call_budget.is_suspect) and _passes_nothing(site):
            call_budget.is_suspect = True
            return is_written_here or call_budget.remaining > -budgets.SUSPECT_CALL
        if is_foreign and (self._foreign_setup if call_budget.is_top_level else self._foreign_work) < 0:
            return False
        if checks and not is_written_here and _has_had_its_share(template, count):
            return False
        if call_budget.is_top_level:
            return template.size <= call_budget.remaining and spent <= budgets.TOP_LEVEL_FUNCTION
        if is_reflective_helper(template):
            return spent <= budgets.TOP_LEVEL_FUNCTION and (call_budget.remaining > 0 or not checks)
        is_import = is_written_here and not self._is_own(template)
        is_special = template.size <= budgets.SMALL_FUNCTION or template.is_factory or _omits(site, template)
        if not (is_import or is_special) and _tells_nothing(site, receivers):
            return False
        if checks and is_written_here:
            has_room = spent <= self._budget.function and not (is_import and template.module.is_dependency)
            return count < budgets.INSTANCES_ALWAYS or has_room or _omits(site, template)
        return template.size <= call_budget.remaining and spent <= self._budget.function


def is_reflective_helper(template: Template) -> bool:
    return template.is_reflective and template.size <= budgets.REFLECTIVE_HELPER


def _has_had_its_share(template: Template, count: int) -> bool:
    """A dependency's calls among its own functions are told apart only where they build objects."""
    builds = template.is_factory or template.is_reflective
    return template.module.is_dependency and not builds and count >= budgets.DEPENDENCY_INSTANCES


def _passes_nothing(site: Site) -> bool:
    """A call that passes null or undefined is the likeliest to be wrong, so it is followed furthest."""
    return any(
        len(var.values) == 1 and var.values[0].is_nothing and not var.values[0].is_weak
        for var in site.arguments
    )


def _omits(site: Site, template: Template) -> bool:
    return len(site.arguments) < len(template.parameters) and site.further is None


def _tells_nothing(site: Site, receivers: list[Value]) -> bool:
    """Could every argument be anything? Then an instance of its own could neither fail nor say more."""
    for receiver in receivers:
        if (
            isinstance(receiver, Obj)
            and receiver.maker is not None
            and receiver.maker.canonical is not receiver
        ):
            return False
        if receiver.is_nothing:
            return False
    return all(any(value.is_unknown for value in var.values) for var in site.arguments)
