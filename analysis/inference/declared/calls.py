"""Calls of declared functions: by an intrinsic, by the flow of values, or by the evaluator."""

from __future__ import annotations

from analysis.declarations.evaluation import types as t
from analysis.declarations.evaluation.structure import Signature
from analysis.graph import budgets
from analysis.graph.instances import SOMETIME, Instance, Link, Site
from analysis.graph.values import OUTSIDE, UNKNOWN, Declared, Field, Obj, Use, Value, Var
from analysis.graph.worklist import Graph
from analysis.inference.calls.linking import DeclaredCallees
from analysis.inference.declared.application import Application
from analysis.inference.declared.bindings import is_builtin
from analysis.inference.declared.contextual import ContextualTyping
from analysis.inference.declared.elements import ElementLookups, Markup
from analysis.inference.declared.expected import Expected
from analysis.inference.declared.parametric import ParametricCalls
from analysis.inference.declared.program_types import ProgramTypes
from analysis.inference.declared.values import DeclaredValues
from analysis.inference.intrinsics.registries import Registries
from analysis.inference.intrinsics.table import INTRINSICS
from analysis.ir.constraints import Call, Constraint
from analysis.ir.templates import Module
from analysis.refinement.havoc import Effects
from analysis.refinement.narrowing import weakened


class LibraryCalls(DeclaredCallees):
    def __init__(self, values: DeclaredValues, effects: Effects, markup: Markup) -> None:
        self._lookups = ElementLookups(values, markup)
        self._registries = Registries(values.context)
        self._values = values
        self._evaluator = values.evaluator
        self._effects = effects
        self._steps_for_size = budgets.EVALUATION_STEPS_PER_CONSTRAINT * values.context.graph.budget.size
        self._parametric = ParametricCalls(values, effects)
        self._applications: dict[Link, Application] = {}
        self._waiting: dict[Var, Application] = {}
        self._elements: dict[Module, t.Type | None] = {}

    def clear(self) -> None:
        self._waiting.clear()

    def follow(self, site: Site, link: Link, callee: Declared, is_new: bool) -> None:
        intrinsic = INTRINSICS.get(callee.label) if callee.is_bundled else None
        if intrinsic is not None:
            if is_new or callee in site.misfits:
                self._parametric.choose(site, callee)
            if is_new:
                intrinsic(self._values.context, site)
                if not any(inner.is_forwarded for inner in site.inner):
                    self._values.context.sites.note_return(site)
        elif callee.is_of_language:
            self._parametric.follow(site, link, callee, is_new)
        elif link in self._applications:
            self._applications[link].run()
        elif self._lookups.follow(site, callee):
            return
        elif self._is_worth_typing(site, callee):
            if not callee.is_bundled:
                self._values.context.sites.open_class(site)
            self._applications[link] = Application(self._values, self._effects, site, callee, self._waiting)
            self._applications[link].run()
            self._registries.follow(site, callee)
        else:
            self._values.context.sites.lose_sight(site, OUTSIDE)

    def _is_worth_typing(self, site: Site, callee: Declared) -> bool:
        """How one package uses another decides little, and the checked file's own calls come first."""
        module = site.instance.template.module
        if module in self._values.context.escapes.checked_modules:
            return self._evaluator.steps_taken() < budgets.EVALUATION_STEPS + self._steps_for_size
        is_between_packages = module.is_dependency and not is_builtin(callee)
        return not is_between_packages and self._evaluator.steps_taken() < budgets.EVALUATION_STEPS // 2

    def element(self, site: Site, tag: str) -> None:
        """`<input onChange={(event) => …} />`."""
        props = [each for each in site.argument(0).values if isinstance(each, Obj)]
        if any(field.functions > 0 for each in props for field in each.fields.values()):
            self._type_in_context(site, site.argument(0), self._attributes(site, tag))

    def _attributes(self, site: Site, tag: str) -> t.Type | None:
        module = site.instance.template.module
        if module not in self._elements:
            interface = self._values.names.intrinsic_elements(module)
            self._elements[module] = None if interface is None else self._evaluator.instance(interface, [])
        elements = self._elements[module]
        return None if elements is None else self._evaluator.read(elements, tag)

    def assign(
        self, instance: Instance, constraint: Constraint, holder: Obj, field: Field, source: Var
    ) -> None:
        """A function stored in `onclick` is called as the type says, and `ref.current = node` is kept."""
        if field.member is None or field.member.is_method or not isinstance(holder, Declared):
            if source.functions > 0:
                self._values.context.escapes.escape_all(source)
        elif source.functions > 0 or not holder.is_bundled:
            site = Site(instance, constraint, Var(), Var())
            self._type_in_context(site, source, self._evaluator.read(holder.type, field.name))

    def _type_in_context(self, site: Site, var: Var, expected: t.Type | None) -> None:
        typing = ContextualTyping(self._values, self._effects, site, SOMETIME, False)
        typing.visit(self._evaluator.context(), self._values.new_view(), var, expected, [])

    def narrow(self, callee: Declared, source: Var, result: Var) -> bool:
        """Where `isTimeout(error)` has said yes. False if the callee is declared to be no such test."""
        guards = [each for each in callee.calls if each.declaration is not None and each.declaration.guard]
        if not guards or len(guards) < len(callee.calls):
            return False
        view = self._values.new_view()
        guarded = self._evaluator.guarded_type(self._evaluator.call(guards[-1]).instantiated())
        self._values.context.graph.watch(
            source, _Guarded(self._values, view, guarded or t.UNRESOLVED, result)
        )
        return True

    def expected(self, site: Site, position: int, is_quick: bool = False) -> list[Expected]:
        """By each overload, or if `is_quick` by the one that was chosen."""
        evaluator, call = self._evaluator, site.constraint
        attributes = self._attributes(site, call.tag) if isinstance(call, Call) and call.tag else None
        found = [] if attributes is None else [Expected(evaluator, evaluator.context(), attributes)]
        for link in site.links:
            application, callee = self._applications.get(link), link.callee
            if is_quick and application is not None and application.call is not None:
                calls = [application.call]
            elif isinstance(callee, Declared):
                view = self._values.new_view()
                signatures: list[Signature] = callee.signatures(site.kind in ("new", "super"))
                calls = [evaluator.call(each) for each in signatures]
                for each in calls:
                    each.infer_arguments([view.of_var(var) for var in site.arguments])
            else:
                continue
            for each in calls:
                type = each.expected_argument(position, max(len(site.arguments), position + 1))
                found += [] if type is None else [Expected(evaluator, each, type)]
        return found


class _Guarded(Use):
    def __init__(self, values: DeclaredValues, view: ProgramTypes, type: t.Type, result: Var) -> None:
        self._values = values
        self._view = view
        self._type = type
        self._result = result
        self._is_told = False

    def accept(self, graph: Graph, value: Value) -> None:
        fit = self._values.evaluator.assignable(self._view.of_value(value), self._type)
        if fit == t.YES or (fit == t.MAYBE and not value.is_unknown and not isinstance(value, Declared)):
            graph.add(self._result, weakened(value))
        elif (value.is_unknown or value.is_obj) and not self._is_told:
            self._is_told = True
            self._values.produce(self._type, self._result, UNKNOWN)
            graph.add(self._result, OUTSIDE)
