"""A file's constraints by kind, and the way from a node of its tree to its register."""

from __future__ import annotations

from analysis.ir.constraints import Call, Get, Operation, Set
from analysis.ir.templates import Module, Template
from analysis.syntax import tree


class ConstraintIndex:
    """One pass that serves all the rules."""

    def __init__(self, module: Module) -> None:
        self.reads: list[tuple[Template, Get]] = []
        self.writes: list[tuple[Template, Set]] = []
        self.operations: list[tuple[Template, Operation]] = []
        self._module = module
        self._templates: dict[int, Template] = {}  # by where their parameters end
        for template in module.templates:
            if template.parent is not None:
                self._templates[template.parameters_end] = template
            for block in template.blocks:
                for constraint in block.constraints:
                    if isinstance(constraint, Get):
                        self.reads.append((template, constraint))
                    elif isinstance(constraint, Set):
                        self.writes.append((template, constraint))
                    elif isinstance(constraint, Operation):
                        self.operations.append((template, constraint))

    def template_of(self, function: tree.Function) -> Template | None:
        """A field's initialiser has none: it is a part of the constructor."""
        if function.kind == "module":
            return self._module.templates[0]
        template = self._templates.get(function.parameters_end)
        return template if template is not None and template.start == function.start else None

    def template_around(self, path: list[tree.Node]) -> Template | None:
        functions = [node for node in path[:-1] if isinstance(node, tree.Function)]
        return self.template_of(functions[-1]) if functions else None


def call_at(template: Template, node: tree.Call) -> Call | None:
    for call in template.calls:
        if call.end == node.end and call.start == node.start and not call.is_deferred:
            return call
    return None


def read_at(template: Template, node: tree.Member) -> Get | None:
    for read in template.reads(node.name):
        if read.end == node.end and read.name_start >= 0:
            return read
    return None


def register_at(template: Template, node: tree.Node) -> int:
    """Of a variable, `this`, a property or a call. Otherwise -1."""
    if isinstance(node, (tree.Name, tree.This)):
        return template.mentions.get(node.start, -1)
    if isinstance(node, tree.Member):
        read = read_at(template, node)
        return -1 if read is None else read.refined
    call = call_at(template, node) if isinstance(node, tree.Call) else None
    return -1 if call is None else call.result


def uncalled_reads(template: Template) -> list[Get]:
    """Those by a written name, of what is not then called."""
    callees = {call.callee for call in template.calls}
    return [
        each
        for each in template.constraints()
        if isinstance(each, Get) and each.name and each.name_start >= 0 and each.refined not in callees
    ]
