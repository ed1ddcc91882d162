"""What a function takes and gives, whether it is the program's own or declared."""

from __future__ import annotations

from typing import Final

from analysis.declarations.evaluation import types as t
from analysis.graph.values import MISSING, Closure, Declared, Value
from analysis.ir.constraints import Get
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.results import rely_on, result_kinds
from analysis.tracing.registers import enclosing

_COMMON_RESULTS: Final = ("String", "Array", "Promise")


def is_method(context: Context, function: Value) -> bool:
    """Of a class, and in need of its object."""
    if isinstance(function, Closure):
        rely_on(context, function.template)
        return function.template.this >= 0 and any(home.prototype_of is not None for home in function.homes)
    return isinstance(function, Declared) and function.method_of is not None


def needs_arguments(context: Context, function: Value) -> bool:
    if isinstance(function, Closure):
        rely_on(context, function.template)
        return any(not each.has_default for each in function.template.parameters)
    evaluator = context.solver.declared.evaluator
    return not isinstance(function, Declared) or all(
        evaluator.required_count(each) > 0 for each in function.calls
    )


def kinds_given(context: Context, function: Value) -> set[str]:
    """As `result_kinds`. Of a declared result it tells only whether that is a boolean."""
    if isinstance(function, Closure):
        return result_kinds(context, function)
    return {"boolean" if each is t.BOOLEAN else "unknown" for each in _declared_results(context, function)}


def _declared_results(context: Context, function: Value) -> list[t.Type]:
    evaluator = context.solver.declared.evaluator
    results = [evaluator.result(each) for each in function.calls] if isinstance(function, Declared) else []
    return [each for each in results if not t.is_nullish(each)]


def belongs_to_result(context: Context, template: Template, read: Get, function: Value) -> bool:
    """Does a read from the function make sense only of what it gives?"""
    name, solver = read.name, context.solver
    if (
        not name or name == "length"
    ):  # a plain function may be a table, or be asked how many parameters it has
        is_bare = (
            isinstance(function, Closure) and function.rest is None and not needs_arguments(context, function)
        )
        return is_bare and is_method(context, function) and len(kinds_given(context, function)) > 0
    if solver.rows.presence(function, name) != MISSING or _is_probed(template, name):
        return False
    if not isinstance(function, Closure):
        evaluator = solver.declared.evaluator
        return any(
            evaluator.declaration(each, name) is not None for each in _declared_results(context, function)
        )
    # `_.map`: a library's function is often its namespace too, with members that a loop has copied in.
    is_namespace = function.template.module.is_dependency or context.project.is_defined(name)
    if not kinds_given(context, function) or (is_namespace and not is_method(context, function)):
        return False
    results = solver.values_of(function.template, function.template.result)
    results += [solver.declared.prototypes(each)[0] for each in _COMMON_RESULTS]
    if any(solver.rows.find(each, name) for each in results):
        return True
    # Only a test's spies and mocks add properties to a method.
    return is_method(context, function) and not context.project.is_test_file()


def _is_probed(template: Template, name: str) -> bool:
    """`if (task.then) task.then(…)`."""
    return any(read.result in each.tested for each in enclosing(template) for read in each.reads(name))
