"""The props that a component can't do without."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Related, Span
from analysis.graph.values import MISSING, Closure
from analysis.ir.constraints import Call, Get
from analysis.ir.templates import Template
from analysis.rules.support.constraint_index import register_at
from analysis.rules.support.context import Context
from analysis.rules.support.known_values import all_of_kind
from analysis.rules.support.sure_uses import sure_use
from analysis.rules.support.syntax_roles import path_to_expression
from analysis.syntax import tree
from analysis.tracing.components import prop_types

_ALWAYS_RUN: Final = ("render", "componentDidMount", "componentWillMount")  # for each element of a class


class Need:
    def __init__(self, name: str, place: Related, read: Get | None) -> None:
        self.name = name
        self.place = place
        self.read = read  # None where `propTypes` requires it


def needed_props(context: Context, component: Closure) -> list[Need]:
    solver, module = context.solver, component.template.module
    if module.is_dependency:
        return []
    if module is not context.module:
        solver.loader.rely_on_text(module)
    needs: dict[str, Need] = {}
    for prop in prop_types(solver, component):
        place = prop.entry.place
        if prop.is_required:
            span = Span(place.path, place.start, place.end)
            needs[prop.entry.name] = Need(prop.entry.name, Related(span, "It is required here."), None)
    for template, register in _props_registers(context, component):
        for read in template.readers(register):
            if isinstance(read, Get) and read.name and read.target == register and read.name not in needs:
                use = sure_use(template, read.result)
                if use is not None and not _is_ever_tested(component.template, read.name):
                    place_of_use = Related(Span(module.path, use.start, use.end), "It is needed here.")
                    needs[read.name] = Need(read.name, place_of_use, read)
    defaults = [each for field in solver.rows.find(component, "defaultProps") for each in field.values]
    return [
        need
        for need in needs.values()
        if all(solver.rows.presence(each, need.name) == MISSING for each in defaults)
    ]


def _props_registers(context: Context, component: Closure) -> list[tuple[Template, int]]:
    """Where the functions that are sure to run hold the props."""
    own, rows = component.template, context.solver.rows
    found = [(own, own.parameters[0].register)] if own.parameters else []
    if own.kind != "class":
        return found
    prototypes = [each for field in rows.find(component, "prototype") for each in field.values]
    fields = [field for each in prototypes for name in _ALWAYS_RUN for field in rows.find(each, name)]
    for method in [each.template for field in fields for each in field.values if isinstance(each, Closure)]:
        if method.module is own.module:
            found += [(method, read.refined) for read in method.reads("props") if read.target == method.this]
    return found


def _is_ever_tested(component: Template, name: str) -> bool:
    """A component that asks for a prop anywhere knows that it may be missing."""
    templates = component.module.templates if component.kind == "class" else [component]
    return any(read.result in each.tested for each in templates for read in each.reads(name))


def may_gain_props(context: Context, template: Template, call: Call) -> bool:
    """`<Tabs><Tab /></Tabs>`, `<Tooltip content={<Hint />} />`: the outer one may clone it with more."""
    path = path_to_expression(context.program, call.start, call.end)
    for node in path[:-1][::-1]:
        if isinstance(node, tree.Property):
            return True
        if isinstance(node, tree.JsxElement):
            return node.component is not None and _may_clone(context, template, node.component)
        if isinstance(node, tree.Statement):
            break
    return "cloneElement" in context.module.text


def _may_clone(context: Context, template: Template, component: tree.Expression) -> bool:
    outers = all_of_kind(context, template, register_at(template, component), "function")
    for outer in outers:
        if not isinstance(outer, Closure):
            return True
        if outer.template.module is not context.module:
            context.solver.loader.rely_on_text(outer.template.module)
        if "cloneElement" in outer.template.module.text:
            return True
    return not outers
