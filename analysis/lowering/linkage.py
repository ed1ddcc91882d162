"""Imports and exports.

An imported name is bound lazily: its module is loaded only when something reads the name, so a file
pays only for the imports that the instantiated code uses.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.ir.constraints import Import
from analysis.ir.templates import Variable
from analysis.lowering.calls import required_by
from analysis.syntax import tree
from analysis.syntax.tree import Literal, Name, Node, Statement
from analysis.syntax.walk import names_in

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering

_MOCKING: Final = ("mock", "doMock", "unstable_mockModule")


class Linkage:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._lowering = lowering
        self._builder = lowering.builder
        self._template = lowering.template
        self._module = lowering.template.module
        self._exported: list[tuple[str, Name, Node]] = []

    def link(self, body: list[Statement]) -> None:
        """Import and export lists take effect before any statement runs."""
        for node in body:
            if isinstance(node, tree.Import):
                for item in node.specifiers:
                    constraint = self._lazy(node.source, item.outer.value, False, item.outer)
                    self._lowering.variables.declare_import(item.local, constraint)
                if not node.specifiers:
                    self._builder.emit(self._lowering.calls.new_import(node.source, "*", False), node)
            elif isinstance(node, tree.ExportList):
                for item in node.specifiers:
                    if node.source is None:
                        self._exported.append((item.outer.value, item.local, item.outer))
                    else:
                        self._pass_on(node.source, item)
            elif isinstance(node, tree.ExpressionStatement) and isinstance(node.expression, tree.Call):
                self._note_mock(node.expression)

    def _note_mock(self, call: tree.Call) -> None:
        """A test runner moves `jest.mock("./store")` above the imports."""
        callee, first = call.callee, call.arguments[0] if call.arguments else None
        first = first.specifier if isinstance(first, tree.DynamicImport) else first
        runner = callee.target if isinstance(callee, tree.Member) and callee.name in _MOCKING else None
        if isinstance(runner, Name) and runner.name in ("jest", "vi") and isinstance(first, Literal):
            self._module.mocked.append(first.value)

    def _pass_on(self, source: Literal, item: tree.Specifier) -> None:
        constraint = self._lazy(source, item.local.name, False, item.local)
        self._template.lazy_imports[constraint.result] = constraint
        self._template.mentions[item.local.start] = constraint.result
        if item.outer.value == "*":
            self._module.star_exports.append(source.value)
        else:
            self._export(item.outer.value, constraint.result, item.outer)

    def _lazy(self, source: Literal, name: str, is_require: bool, node: Node) -> Import:
        constraint = self._lowering.calls.new_import(source, name, is_require)
        constraint.start, constraint.end = node.start, node.end
        return constraint

    def declare_required(self, node: tree.Declarator) -> bool:
        """Binds `const x = require(...)` and its like as imports, if the declarator is one."""
        has_annotation = node.doc is not None and "@type" in node.doc.text
        if self._template.parent is not None or has_annotation:
            return False
        target, value = node.target, node.value
        source = required_by(value.target if isinstance(value, tree.Member) else value)
        if source is None or value is None or not self._lowering.is_unconditional():
            return False
        names: list[tuple[tree.Expression | None, str, Node]] = []
        if isinstance(value, tree.Member):
            names.append((target, value.name, Node(value.end - len(value.name), value.end)))
        elif isinstance(target, tree.ObjectPattern):
            for item in target.properties:
                key = item.key
                names.append((item.value, key.value, key) if isinstance(key, Literal) else (None, "", item))
        else:
            names.append((target, "*", value))
        stable = [local for local, name, _ in names if isinstance(local, Name) and name and _is_stable(local)]
        if len(stable) < len(names):
            return False
        for index, local in enumerate(stable):
            constraint = self._lazy(source, names[index][1], True, names[index][2])
            self._lowering.variables.declare_import(local, constraint)
        return True

    def export(self, node: tree.Export) -> None:
        declaration = node.declaration
        expressions = self._lowering.expressions
        name: Name | None = None
        if isinstance(declaration, tree.ExpressionStatement):
            register = expressions.named(declaration.expression, "", declaration.start)
            self._export("default", register, declaration.expression)
        elif isinstance(declaration, tree.FunctionDeclaration):
            name = declaration.function.name
            if name is None:
                self._export("default", expressions.value(declaration.function), declaration)
        elif isinstance(declaration, tree.ClassDeclaration):
            name = declaration.definition.name
            register = self._lowering.classes.define(declaration.definition, "", declaration.start)
            if name is None:
                self._export("default", register, declaration)
        elif isinstance(declaration, tree.Declaration):
            self._lowering.statements.lower(declaration)
            for declarator in declaration.declarators:
                self._exported += [(local.name, local, local) for local in names_in(declarator.target)]
        if name is not None:
            self._exported.append(("default" if node.is_default else name.name, name, name))

    def finish(self, top_level: list[tree.Binding]) -> None:
        variables = self._lowering.variables
        for binding in top_level:
            place = self._builder.place(binding.declaration.start, binding.declaration.end)
            self._module.variables[binding.name] = Variable(variables.home(binding), place)
        for exported, local, _ in self._exported:
            if local.binding is None:
                variables.read(local)
            else:
                self._template.mentions.setdefault(local.start, variables.home(local.binding))
                self._export(exported, variables.home(local.binding), local.binding.declaration)

    def _export(self, name: str, register: int, node: Node) -> None:
        self._module.exports[name] = Variable(register, self._builder.place(node.start, node.end))


def _is_stable(name: Name) -> bool:
    return name.binding is not None and not name.binding.reassigned
