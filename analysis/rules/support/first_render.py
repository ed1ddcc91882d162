"""State that starts as null, and is read from before anything can have set it."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Related
from analysis.graph.values import Closure
from analysis.ir.constraints import Access, Call, Constant, Constraint, Get, Import, Iterate, MakeObject, Set
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.fixes import use_optional_chain
from analysis.rules.support.rule import Finding
from analysis.rules.support.sure_uses import sure_use
from analysis.tracing.registers import sole_definition, source_of

_HOOK_MODULES: Final = ("react", "preact/hooks", "preact/compat")
# A class with one of these may have changed its state by the first `render`.
_EARLY_METHODS: Final = ("componentWillMount", "getDerivedStateFromProps")


def early_state_uses(context: Context) -> list[Finding]:
    found: list[Finding] = []
    if "useState" in context.module.text:
        for template in context.module.templates:
            for call in template.calls:
                found += _of_hook(context, template, call)
    for template, write in context.index.writes:
        if write.name == "state" and template.kind == "class" and write.target == template.this:
            found += _of_class(context, template, write)
    return found


def _nothing_in(template: Template, register: int) -> str:
    constant = sole_definition(template, register)
    return constant.kind if isinstance(constant, Constant) and constant.kind in ("null", "undefined") else ""


def _of_hook(context: Context, template: Template, call: Call) -> list[Finding]:
    if call.kind != "call" or call.is_statement or call.spread >= 0 or len(call.arguments) > 1:
        return []
    kind = _nothing_in(template, call.arguments[0]) if call.arguments else "undefined"
    if not kind or not _is_state_hook(template, call.callee):
        return []
    states = [
        each for each in template.readers(call.result) if isinstance(each, Iterate) and each.position == 0
    ]
    return [each for state in states for each in _reported(context, template, state.result, kind, call)]


def _is_state_hook(template: Template, callee: int) -> bool:
    """React's `useState`, however it is imported."""
    owner, register = source_of(template, callee)
    definition = owner.lazy_imports.get(register) or sole_definition(owner, register)
    name = definition.name if isinstance(definition, (Get, Import)) else ""
    if isinstance(definition, Get):
        owner, register = source_of(owner, definition.target)
        definition = owner.lazy_imports.get(register) or sole_definition(owner, register)
    return name == "useState" and isinstance(definition, Import) and definition.specifier in _HOOK_MODULES


def _of_class(context: Context, constructor: Template, write: Set) -> list[Finding]:
    solver, text = context.solver, context.module.text
    state = sole_definition(constructor, write.source)
    if not isinstance(state, MakeObject) or any(name in text for name in _EARLY_METHODS):
        return []
    if len([each for _, each in context.index.writes if each.name == "state"]) > 1 or constructor.reads(
        "state"
    ):
        return []
    if not any(
        each.specifier in _HOOK_MODULES or each.specifier == "preact" for each in context.module.imports
    ):
        return []
    holders = solver.values_of(constructor, constructor.this)[:1]
    methods = [
        each for holder in holders for field in solver.rows.find(holder, "render") for each in field.values
    ]
    found: list[Finding] = []
    for render in [each.template for each in methods if isinstance(each, Closure)]:
        states = [read.refined for read in render.reads("state") if read.target == render.this]
        for entry in state.entries if render.module is context.module else []:
            kind = _nothing_in(constructor, entry.source)
            reads = [read for read in render.reads(entry.name) if read.target in states] if kind else []
            if not any(read.result in render.tested for read in reads):
                found += [
                    each for read in reads for each in _reported(context, render, read.result, kind, write)
                ][:1]
    return found


def _reported(
    context: Context, template: Template, state: int, kind: str, start: Constraint
) -> list[Finding]:
    use = sure_use(template, state)
    if use is None or context.blame.is_at_fault(use):
        return []
    span = context.span_of(use)
    if isinstance(use, Access):
        span = context.span(use.target_start, use.target_end)
    elif isinstance(use, Call):
        span = context.span(use.callee_start, use.callee_end)
    message = f"'{context.text(span.start, span.end)}' is still {kind} at the first render."
    finding = Finding(span, message, [Related(context.span_of(start), f"The state starts as {kind} here.")])
    return [finding.fixed_by(use_optional_chain(context.program, span))]
