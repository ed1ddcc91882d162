"""Signature help: the parameters of the call that the cursor is in."""

from __future__ import annotations

from dataclasses import replace

from analysis.base.answers import CallSignature, SignatureHelp
from analysis.declarations.parsing import documentation
from analysis.graph import budgets
from analysis.graph.values import Closure, Declared, Value
from analysis.inference.annotations import annotated_signature
from analysis.ir.constraints import Call
from analysis.ir.templates import Template
from analysis.queries.file_values import FileValues
from analysis.syntax import tree
from analysis.syntax.walk import path_to
from analysis.types import declared, printing
from analysis.types.fitting import shortened
from analysis.types.lines import flat
from analysis.types.reading import Reader
from analysis.types.tree import Parameter
from analysis.types.written import Written


def signature_help(file_values: FileValues, offset: int) -> SignatureHelp | None:
    node = _call_around(file_values.program, offset)
    found = None if node is None else file_values.call(node.start, node.end)
    if node is None or found is None:
        return None
    template, call = found
    text = file_values.module.text
    name = node.callee.name if isinstance(node.callee, (tree.Name, tree.Member)) else ""
    signatures: dict[CallSignature, bool] = {}  # does it end in a rest parameter?
    for callee in callees(file_values, template, call):
        if isinstance(callee, Closure):
            signatures[_inferred(file_values, name, callee.template, call)] = callee.template.rest is not None
        elif isinstance(callee, Declared):
            receivers, read = file_values.values(template, call.receiver), file_values.reader().values
            for each in declared.call_signatures(
                file_values.solver, callee, receivers, read, call.kind == "new"
            ):
                signature = _signature(name, list(each.parameters), printing.text_of(each.result), each.doc)
                signatures[signature] = any(parameter.is_rest for parameter in each.parameters)
    if not signatures:
        return None
    position = len([each for each in node.arguments if _has_comma_after(text, each, offset)])
    shown = list(signatures)
    fitting = [at for at, each in enumerate(shown) if position < len(each.parameters) or signatures[each]]
    active = fitting[0] if fitting else 0
    if signatures[shown[active]]:
        position = min(position, len(shown[active].parameters) - 1)
    return SignatureHelp(tuple(shown), active, position)


def callees(file_values: FileValues, template: Template, call: Call) -> list[Value]:
    """The functions that a call reaches. A class without a constructor stands for its base."""
    found: list[Value] = []
    for callee in file_values.values(template, call.callee):
        for _ in range(budgets.TYPE_DEPTH):
            if isinstance(callee, Closure) and _is_implicit(callee.template) and callee.has_own_prototype:
                callee = callee.prototypes[0] if callee.prototypes else callee
        if callee.kind == "function":
            found.append(callee)
    return found


def _is_implicit(template: Template) -> bool:
    return template.kind == "class" and template.start == template.end


def _call_around(program: tree.Program, offset: int) -> tree.Call | None:
    """A call that is still open ends with its last token, so the blanks before the cursor don't count."""
    text = program.text
    last = len(text[:offset].rstrip()) - 1
    for node in path_to(program, max(last, 0))[::-1]:
        if isinstance(node, tree.Function) and node.parameters_end <= last < node.end - 1:
            return None
        if isinstance(node, tree.Call) and "(" in text[node.callee.end : last + 1]:
            is_closed = text[node.end - 1] == ")" and all(each.end < node.end for each in node.arguments)
            if last < node.end - 1 or not is_closed:
                return node
    return None


def _has_comma_after(text: str, argument: tree.Node, offset: int) -> bool:
    return "," in text[argument.end : offset]


def _inferred(file_values: FileValues, name: str, template: Template, call: Call) -> CallSignature:
    unwritten = [each.bound for each in template.parameters[len(call.arguments) :]]

    def values_of(owner: Template, register: int) -> list[Value]:
        """An argument that is still to be typed says nothing of its parameter."""
        values = file_values.values(owner, register)
        if owner is template and register in unwritten:
            return [value for value in values if value.kind != "undefined"]
        return values

    reader = Reader(file_values.solver, values_of)
    parameters = reader.parameters(template, 1)
    annotated = annotated_signature(template)
    for position, type in enumerate(annotated.parameters):
        if type is not None:
            has_default = any(each.has_default for each in template.parameters[position : position + 1])
            is_optional = position in annotated.optional or has_default
            parameters[position] = replace(
                parameters[position], type=Written().type(type), is_optional=is_optional
            )
    result = "" if call.kind in ("new", "super") else shortened(printing.text_of(reader.result(template, 1)))
    return _signature(name or template.name, parameters, result, template.doc.text if template.doc else "")


def _signature(name: str, listed: list[Parameter], result: str, doc: str) -> CallSignature:
    parameters = [flat(printing.parameter(each)) for each in listed]
    extents: list[tuple[int, int]] = []
    start = len(name) + 1
    for parameter in parameters:
        extents.append((start, start + len(parameter)))
        start += len(parameter) + len(", ")
    label = f"{name}({', '.join(parameters)})" + (f": {result}" if result else "")
    return CallSignature(label, tuple(extents), documentation.render(doc))
