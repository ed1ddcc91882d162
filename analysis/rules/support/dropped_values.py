"""Values that a function works out last, and then does not return."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Related
from analysis.declarations import model
from analysis.graph.instances import Instance
from analysis.graph.values import Closure
from analysis.inference.annotations import annotated_signature
from analysis.inference.intrinsics.table import COMPUTING, FORCING_LAYOUT
from analysis.inference.objects.promises import is_promise
from analysis.ir.constraints import Await, Call, Copy, Narrow
from analysis.ir.templates import Template
from analysis.rules.support.constraint_index import call_at, register_at
from analysis.rules.support.context import Context
from analysis.rules.support.endings import CALL, COMPUTATION, EFFECT, READ, Ending, Endings, nature_of
from analysis.rules.support.known_values import all_of_kind, bundled_label
from analysis.rules.support.results import is_result_used, result_kinds
from analysis.rules.support.syntax_roles import written
from analysis.rules.support.wording import related
from analysis.syntax import tree
from analysis.syntax.walk import path_to
from analysis.tracing.registers import refinements, sole_definition

_NO_RESULT: Final = ("void", "undefined", "never", "any")
_COMPUTING_METHODS: Final = frozenset([label.rpartition(".")[2] for label in COMPUTING])


class Dropped:
    def __init__(self, ending: Ending, evidence: list[Related]) -> None:
        self.ending = ending
        self.evidence = evidence  # what shows that a result is due, if anything does


class DroppedValues:
    """Searches one function.

    The less a statement is sure to be idle, the more must show that a result is due.
    """

    def __init__(self, context: Context, function: tree.Function, template: Template, ends: Endings) -> None:
        self._context = context
        self._function = function
        self._template = template
        self._ends = ends
        self._demand: list[Related] | None = None

    def find(self) -> list[Dropped]:
        found: list[Dropped] = []
        for ending in self._ends.endings:
            node = ending.statement.expression
            nature = nature_of(node)
            if nature != EFFECT and self._is_dropped(ending, node, nature):
                evidence = self._demanded() or self._other_paths()
                found.append(Dropped(ending, evidence))
        return found

    def _is_dropped(self, ending: Ending, node: tree.Expression, nature: int) -> bool:
        if nature == CALL:
            return self._is_call_dropped(ending, node)
        if nature == COMPUTATION:
            # It may also be a directive, or fill a branch that does nothing: `if (isDone) null; else …`.
            is_filler = isinstance(node, tree.Literal) and node.kind in ("string", "null")
            return (ending.is_final and not is_filler and not ending.is_tried) or self._is_wanted_here(ending)
        if self._follows_comment(node):  # `/** @type {number} */ this.size;` declares it
            return False
        if nature == READ:
            return self._is_wanted_here(ending) and (
                bool(self._demanded()) or not self._may_have_effect(node)
            )
        return self._is_wanted_here(ending) or self._is_own_variable(node)

    def _is_wanted_here(self, ending: Ending) -> bool:
        """`try { page.top; } catch { return false; } return true;` only asks whether the read throws."""
        if ending.is_tried and not ending.is_final:
            return False
        return self._may_be_meant_as_result()

    def _may_have_effect(self, read: tree.Expression) -> bool:
        """As chai's `expect(x).to.be.ok` has, and a read that makes the browser lay the page out."""
        if isinstance(read, tree.Member) and read.name in FORCING_LAYOUT:
            return True
        while isinstance(read, (tree.Member, tree.Index)):
            read = read.target
        returns_calls = all(
            isinstance(each, tree.Call) for each in self._ends.results
        )  # `return done(error)`
        return isinstance(read, tree.Call) or returns_calls or self._context.project.is_test_file()

    def _is_own_variable(self, node: tree.Expression) -> bool:
        """One that it has filled in. To mention any other may silence a linter, or subscribe to a signal."""
        binding = node.binding if isinstance(node, tree.Name) else None
        if binding is None or binding.owner is not self._function:
            return False
        return binding.kind != "catch" and len(binding.references) > 2

    def _follows_comment(self, node: tree.Expression) -> bool:
        return self._context.program.text[max(0, node.start - 80) : node.start].rstrip().endswith("*/")

    def _is_call_dropped(self, ending: Ending, node: tree.Expression) -> bool:
        if not isinstance(node, tree.Call):  # `ready ? start() : wait()`
            return ending.is_final and not self._ends.results and self._is_getter_or_used()
        if node.is_new:
            return not ending.is_tried and self._is_new_dropped(ending, node)
        callee = node.callee
        if (
            isinstance(callee, tree.Member)
            and callee.name in _COMPUTING_METHODS
            and self._only_computes(node)
        ):
            return not ending.is_tried and (ending.is_final or len(self._ends.results) > 0)
        if not ending.is_final or not self._may_be_meant_as_result():
            return False
        if (
            ending.is_tried
            and all(each.start > node.end for each in self._ends.results)
            and self._ends.results
        ):
            return False  # `try { run(); } catch (error) { return error; }` asks only whether it throws
        if self._passes_callback_on(node):
            return False
        kinds = self._kinds_given(node)
        callees = self._context.solver.values_of(self._template, register_at(self._template, callee))
        is_own = any(isinstance(each, Closure) and not each.template.module.is_dependency for each in callees)
        is_opaque = kinds == {"unknown"}
        if not kinds or (_is_notice(node) and (is_opaque or not is_own)) or (is_opaque and _is_loop(node)):
            return False
        # `caret(box)` may give a position while `caret(box, 3)` sets one, so a use speaks only for a lone
        # path.
        if self._is_getter() or (not self._ends.results and self._uses()):
            return True
        if kinds == {"unknown"}:
            return False
        return self._is_documented_as(kinds) or self._is_like_other_paths(node, kinds)

    def _passes_callback_on(self, node: tree.Call) -> bool:
        """`if (done) parse(text, done); else return parse(text);` gives its result in one of two ways."""
        template, last = self._template, node.arguments[-1] if node.arguments else None
        register = -1 if last is None else register_at(template, last)
        test = sole_definition(template, register) if register >= 0 else None
        return isinstance(test, Narrow) and any(
            each.register == test.source for each in template.parameters[1:]
        )

    def _may_be_meant_as_result(self) -> bool:
        return len(self._ends.results) > 0 or len(self._demanded()) > 0

    def _is_new_dropped(self, ending: Ending, node: tree.Call) -> bool:
        program = self._context.program
        name = written(program, node.callee)
        if name == self._template.name:  # `if (!(this instanceof Queue)) new Queue();`
            return True
        if ending.is_final and len(self._demanded()) > 0:
            return True
        calls = [each for each in self._ends.results if isinstance(each, tree.Call) and each.is_new]
        return any(ending.is_final or written(program, each.callee) == name for each in calls)

    def _only_computes(self, node: tree.Call) -> bool:
        """`text.replace(pattern, (match) => …)` may be written for the callback's effects."""
        call = call_at(self._template, node)
        if call is None or bundled_label(self._context, self._template, call.callee) not in COMPUTING:
            return False
        given = [
            value for each in call.arguments for value in self._context.solver.values_of(self._template, each)
        ]
        may_call_back = call.method.startswith("replace") and any(each.is_unknown for each in given)
        return not may_call_back and not any(each.kind == "function" for each in given)

    def _kinds_given(self, node: tree.Call) -> set[str]:
        """Of the call's results. Empty if it may well give none."""
        context, template = self._context, self._template
        call = call_at(template, node)
        if call is None or any(context.blame.is_at_fault(each) for each in template.definitions(call.callee)):
            return set()
        for callee in all_of_kind(context, template, call.callee, "function"):
            if isinstance(callee, Closure) and not result_kinds(context, callee):
                return set()
        values = context.solver.values_of(template, call.result)
        kinds = {value.kind for value in values if not value.is_nothing}
        return kinds - {"unknown"} or kinds

    def _is_like_other_paths(self, node: tree.Call, kinds: set[str]) -> bool:
        """Do they return values of the same kind, and not just what the calls that they end with give?"""
        context, template = self._context, self._template
        results = context.solver.values_of(template, register_at(template, node))
        if template.is_async or "boolean" in kinds or any(is_promise(each) for each in results):
            return False
        callees = context.solver.values_of(template, register_at(template, node.callee))
        if not any(
            isinstance(each, Closure) for each in callees
        ):  # `list.appendChild(item)` is for its effect
            return False
        for other in self._ends.results:
            if not isinstance(other, (tree.Call, tree.Await, tree.This)):
                values = context.solver.values_of(template, register_at(template, other))
                given = {each.kind for each in values} | {
                    other.kind if isinstance(other, tree.Literal) else ""
                }
                if not given.isdisjoint(kinds):
                    return True
        return False

    def _is_documented_as(self, kinds: set[str]) -> bool:
        type = self._documented_result()
        if type is None or self._template.is_async:
            return False
        documented = self._context.solver.annotations.values_of(type).values
        return any(each.kind in kinds or each.is_unknown for each in documented)

    def _documented_result(self) -> model.Type | None:
        template = self._template
        if template.result_annotation is None and (
            template.doc is None or "@return" not in template.doc.text
        ):
            return None
        type = annotated_signature(template).result
        return type if type is not None and _is_value(type) else None

    def _is_getter_or_used(self) -> bool:
        return self._is_getter() or len(self._uses()) > 0

    def _is_getter(self) -> bool:
        function = self._function
        if function.kind != "method" or function.parameters:
            return False
        if "get" not in self._context.program.text[function.start : function.parameters_end]:
            return False
        path = path_to(self._context.program, function.parameters_end)
        return any(
            isinstance(each, tree.Property) and each.value is function and each.kind == "get" for each in path
        )

    def _demanded(self) -> list[Related]:
        """The place that shows that a result is expected of it, if there is one."""
        if self._demand is None:
            context, template = self._context, self._template
            name = context.span(template.name_place.start, template.name_place.end)
            self._demand = self._uses()
            if not self._demand and self._is_getter():
                self._demand = [Related(name, "It is a getter.")]
            elif not self._demand and self._documented_result() is not None:
                self._demand = [Related(name, "It is declared to give a result.")]
        return self._demand

    def _uses(self) -> list[Related]:
        """The first call in this file that can only be of this function, and that uses the result."""
        template = self._template
        first: tuple[Instance, Call] | None = None
        for instance in self._context.instances(template):
            for site in instance.callers:
                call, caller = site.constraint, site.instance
                if (
                    not isinstance(call, Call)
                    or call.kind != "call"
                    or call.is_statement
                    or site.outer is not None
                ):
                    continue
                if not self._context.is_here(caller) or (first is not None and first[1].start <= call.start):
                    continue
                if (
                    self._names_it(call)
                    and not self._is_in_markup(call)
                    and self._takes_result(caller.template, call)
                ):
                    first = (caller, call)
        return (
            []
            if first is None
            else [related(first[0], first[1].start, first[1].end, "Its result is used here.")]
        )

    def _is_in_markup(self, call: Call) -> bool:
        """A framework takes the result of `@click="save(1)"` only to drop it."""
        layout = self._context.program.layout
        return layout is not None and layout.script_at(call.start) is None

    def _names_it(self, call: Call) -> bool:
        """`handler(event) === false` is written for all handlers, most of which give nothing."""
        name = call.method or self._context.module.text[call.callee_start : call.callee_end]
        return name == self._template.name

    def _takes_result(self, caller: Template, call: Call) -> bool:
        """Where other paths return, a caller that tests the result may be asking which path was taken."""
        if self._ends.results and not caller.tested.isdisjoint(refinements(caller, call.result, (Copy,))):
            return False
        if not self._template.is_async:
            return is_result_used(caller, call.result)
        pauses = [each for each in caller.readers(call.result) if isinstance(each, Await)]
        return any(is_result_used(caller, each.result) for each in pauses)

    def _other_paths(self) -> list[Related]:
        span = self._context.span
        return [
            Related(span(each.start, each.end), "Another path returns a value.")
            for each in self._ends.results[:1]
        ]


def _is_loop(call: tree.Call) -> bool:
    """`rows.forEach(…)` gives nothing on any of the language's collections, and `rows` may well be one."""
    return isinstance(call.callee, tree.Member) and call.callee.name == "forEach"


def _is_notice(call: tree.Call) -> bool:
    """`deprecate("Use 'size' instead")`."""
    return any(isinstance(each, tree.Literal) and " " in each.value.strip() for each in call.arguments)


def _is_value(type: model.Type) -> bool:
    """Not `void`, `string | undefined` or `Promise<void>`."""
    if isinstance(type, model.Union):
        return all(_is_value(part) for part in type.parts)
    if isinstance(type, model.Reference) and type.names == ["Promise"]:
        return len(type.arguments) > 0 and _is_value(type.arguments[0])
    return not (isinstance(type, model.Keyword) and type.name in _NO_RESULT)
