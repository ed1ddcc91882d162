"""The names of the events that a target has: by its typings, or by what the program emits."""

from __future__ import annotations

from analysis.declarations.evaluation import types as t
from analysis.graph.values import Obj, Value
from analysis.ir.constraints import Call, Constant
from analysis.ir.templates import Module, Template
from analysis.rules.support.context import Context
from analysis.tracing.registers import sole_definition, source_of


def event_name(template: Template, call: Call) -> str:
    """The call's first argument, if that is a string written on the spot."""
    constant = sole_definition(template, call.arguments[0]) if call.arguments else None
    if not isinstance(constant, Constant) or constant.kind != "string":
        return ""
    return (constant.text or "") if constant.start == call.argument_spans[0][0] else ""


class Events:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._declared: dict[t.Type, list[str]] = {}
        self._emits: dict[Module, list[tuple[Template, Call]]] = {}

    def declared(self, method: t.Type) -> list[str]:
        """The strings that its overloads name for their first parameter."""
        if method not in self._declared:
            evaluator = self._context.solver.declared.evaluator
            names: list[str] = []
            for signature in evaluator.signatures(method):
                first = evaluator.parameter_type(signature, 0)
                if isinstance(first, t.Variable):
                    first = evaluator.constraint(first)
                members = [] if first is None else t.members_of(evaluator.expand(first))
                names += [
                    each.value for each in members if isinstance(each, t.Literal) and each.base is t.STRING
                ]
            self._declared[method] = names
        return self._declared[method]

    def of_html_elements(self) -> list[str]:
        """`querySelector` gives an `Element`, whose typings have next to no events. There are no casts."""
        evaluator = self._context.solver.declared.evaluator
        method = evaluator.read(evaluator.builtin("HTMLElement", []), "addEventListener")
        return [] if method is None else self.declared(method)

    def emitted(self, emitter: Value) -> list[str]:
        """By this file on the object, or on `this` by the files of its classes."""
        context, solver = self._context, self._context.solver
        names: list[str] = []
        for template, call in self._emits_in(context.module):
            if any(_is_alike(each, emitter) for each in solver.values_of(template, call.receiver)):
                names.append(event_name(template, call))
        chain = solver.rows.chain(emitter)
        for made in [link.prototype_of for link in chain if isinstance(link, Obj)]:
            if made is not None and made.template.module is not context.module:
                solver.loader.rely_on_text(made.template.module)
                emits = self._emits_in(made.template.module)
                names += [
                    event_name(template, call) for template, call in emits if _is_on_this(template, call)
                ]
        return [name for name in names if name]

    def _emits_in(self, module: Module) -> list[tuple[Template, Call]]:
        if module not in self._emits:
            self._emits[module] = [
                (template, call)
                for template in module.templates
                for call in template.calls
                if call.method == "emit"
            ]
        return self._emits[module]


def _is_alike(value: Value, emitter: Value) -> bool:
    """The same object, or the one that stands for its class's objects in their methods."""
    if value is emitter:
        return True
    return isinstance(value, Obj) and isinstance(emitter, Obj) and value.maker is emitter.maker is not None


def _is_on_this(template: Template, call: Call) -> bool:
    owner, register = source_of(template, call.receiver)
    return register == owner.this
