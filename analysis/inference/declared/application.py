"""One call of a library, typed as TypeScript would: overload, type arguments, callbacks and result."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.declarations.evaluation import types as t
from analysis.declarations.evaluation.calls import Call
from analysis.declarations.evaluation.structure import Signature
from analysis.graph.instances import Site
from analysis.graph.values import OUTSIDE, UNDEFINED, UNKNOWN, Closure, Declared, Use, Value, Var
from analysis.graph.worklist import Graph
from analysis.inference.declared.contextual import ContextualTyping
from analysis.inference.declared.program_types import ProgramTypes
from analysis.inference.declared.values import DeclaredValues
from analysis.inference.intrinsics.table import is_unsubscribing, leaves_arguments_alone, timing_of
from analysis.refinement.havoc import Effects

_RUNS: Final = 4  # of a generic call whose arguments keep growing; each makes new types
_RIVALS_ASKED: Final = 3


class Application:
    def __init__(
        self,
        values: DeclaredValues,
        effects: Effects,
        site: Site,
        callee: Declared,
        waiting: dict[Var, Application],
    ) -> None:
        self._values = values
        self._evaluator = values.evaluator
        self._graph = values.context.graph
        self._checked = values.context.escapes.checked_modules
        self._site = site
        self._callee = callee
        self._waiting = waiting  # by their results: the calls that the call around them may tell more
        self._typing = ContextualTyping(
            values, effects, site, timing_of(callee), leaves_arguments_alone(callee)
        )
        self._cells: dict[Var, Var] = {}
        self._results: list[t.Type] = []
        self._rivals: list[Call] = []
        self._weight = -1
        self._runs = 0
        self.call: Call | None = None

    def run(self) -> None:
        """At first, and again whenever an argument gains a value."""
        site = self._site
        weight = sum([1 for var in site.arguments for value in var.values if not value.is_weak])
        if weight == self._weight:
            return
        self._weight = weight
        if self._runs >= _RUNS:
            self._values.context.sites.lose_sight(site, OUTSIDE)
            return
        view, signatures = self._new_view(), self._callee.signatures(site.kind in ("new", "super"))
        call, is_sure = self._choose(view, signatures)
        is_generic = len(call.signature.variables) > 0
        self._runs += is_generic
        if any(var in self._waiting for var in site.arguments):
            call = self._infer_in_turn(view, call.signature)
        self._visit_arguments(call, view)
        if self._typing.has_inferred_function and is_generic:
            call = self._infer_again(view, call.signature)
        self._fill_unwritten(call, view)
        self.call = call
        if is_generic and view.called:
            self._waiting[site.result] = self
        if is_generic or len(signatures) > 1:
            is_sure = is_sure and not any(var.holds(OUTSIDE) for var in view.opened)
        self._give_result(call, view, is_sure)

    def _new_view(self) -> ProgramTypes:
        view = self._values.new_view()
        view.cells, view.site = self._cells, self._site
        return view

    def _types(self, view: ProgramTypes) -> tuple[list[t.Type], t.Type | None, t.Type | None]:
        """Of the arguments, of `this`, and of a final `...list`."""
        site = self._site
        this = None if site.receiver is None else view.of_var(site.receiver)
        spread = None if site.further is None else view.of_var(site.further)
        return [view.of_var(var) for var in site.arguments], this, spread

    def _choose(self, view: ProgramTypes, signatures: list[Signature]) -> tuple[Call, bool]:
        site, evaluator = self._site, self._evaluator
        arguments, this, spread = self._types(view)
        if (
            len(signatures) == 1
            and signatures[0].variables
            and site.instance.template.module not in self._checked
        ):
            call = evaluator.call(signatures[0])  # there is nothing to choose, and no fault to report
            call.infer_arguments(arguments, this, spread)
            return call, True
        choice = evaluator.choose(signatures, arguments, this, spread)
        is_short = spread is None and len(arguments) < evaluator.required_count(choice.call.signature)
        is_misfit = is_short or t.NO in choice.fits
        if is_misfit and self._callee not in site.misfits:
            site.misfits = [*site.misfits, self._callee]
        self._rivals = choice.rivals[:_RIVALS_ASKED]
        return choice.call, not choice.rivals and not (
            (is_misfit or choice.fit == t.NO) and len(signatures) > 1
        )

    def _visit_arguments(self, call: Call, view: ProgramTypes) -> None:
        site = self._site
        if is_unsubscribing(self._callee):
            return
        self._typing.restart()
        given = site.arguments if site.further is None else [*site.arguments, site.further]
        for position, var in enumerate(given):
            has_function = any(isinstance(each, Closure) for each in var.values)
            rivals = [
                (each, each.expected_argument(position, len(given))) for each in self._rivals if has_function
            ]
            self._typing.visit(call, view, var, call.expected_argument(position, len(given)), rivals)

    def _infer_in_turn(self, view: ProgramTypes, signature: Signature) -> Call:
        """In `list.pipe(keep((item) => …), …)`, only `pipe` knows what `item` is."""
        call, arguments = self._evaluator.call(signature), self._site.arguments
        for is_waiting in (False, True):
            for position, var in enumerate(arguments):
                inner, expected = self._waiting.get(var), call.expected_argument(position, len(arguments))
                if expected is not None and is_waiting == (inner is not None):
                    given = view.of_var(var) if inner is None else inner.expect(call.instantiate(expected))
                    call.infer_from(given, expected)
        return call

    def expect(self, type: t.Type) -> t.Type:
        """Types its callbacks again, now that its result is known to be taken as `type`."""
        assert self.call is not None
        view, call = self._new_view(), self._evaluator.call(self.call.signature)
        call.expect_result(type)
        call.infer_arguments(*self._types(view))
        self._visit_arguments(call, view)
        return call.result() if not self._typing.has_inferred_function else self.call.result()

    def _infer_again(self, first: ProgramTypes, signature: Signature) -> Call:
        """`ReturnType<F>` and its like need the results of the functions, which have been called by now."""
        view, call = self._new_view(), self._evaluator.call(signature)
        view.called = first.called
        call.infer_arguments(*self._types(view))
        return call

    def _fill_unwritten(self, call: Call, view: ProgramTypes) -> None:
        """JavaScript can't write `useState<User>()`, so what nothing tells of is learnt from use."""
        if not self._site.arguments:
            for variable in call.signature.variables:
                if variable.parameter.constraint is None and call.instantiate(variable) in (
                    t.UNDEFINED,
                    t.UNKNOWN,
                ):
                    call.infer_from(view.cell(Var()), variable)

    def _give_result(self, call: Call, view: ProgramTypes, is_sure: bool) -> None:
        graph, site, declaration = self._graph, self._site, call.signature.declaration
        written = None if declaration is None else declaration.result
        keyword = written.name if isinstance(written, model.Keyword) else ""
        if keyword == "never":
            return
        type = t.UNRESOLVED if site.kind == "super" else call.result()
        if keyword == "this" and site.kind == "call" and site.receiver is not None:
            for value in site.receiver.values:  # it may be of the program's own subclass
                graph.add(site.result, OUTSIDE if value.is_nothing else value)
        elif type is t.VOID:
            graph.add(site.result, UNDEFINED if self._callee.is_bundled else OUTSIDE)
        elif type not in self._results:
            self._results.append(type)
            self._values.produce(type, site.result, UNKNOWN)
        if type is t.NEVER or not (is_sure or type is t.VOID):
            graph.add(site.result, OUTSIDE)
        elif call.signature.variables:
            outdated = _Outdated(site.result)
            for var in dict.fromkeys(view.opened):
                graph.subscribe(var, outdated)
        self._values.context.sites.note_return(site)


class _Outdated(Use):
    """A variable has grown since a result was computed from what it held."""

    def __init__(self, result: Var) -> None:
        self._result = result

    def accept(self, graph: Graph, value: Value) -> None:
        graph.add(self._result, OUTSIDE)
