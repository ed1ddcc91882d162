"""One walk over the tree that opens scopes, declares names and notes where each one occurs."""

from __future__ import annotations

from analysis.syntax import tree
from analysis.syntax.early_errors import EarlyErrors
from analysis.syntax.scopes import Frame, Names, Occurrence, OpenRegion
from analysis.syntax.walk import children


def bind(program: tree.Program) -> None:
    module = program.module
    binder = _Binder(program)
    module.is_strict = program.is_es_module or _asks_for_strict(module)
    binder.statements(module.body)
    binder.names.close(binder.frame)
    binder.names.resolve()
    binder.errors.exports()
    binder.errors.foreign_characters()


def _asks_for_strict(function: tree.Function) -> bool:
    for statement in function.body:
        directive = statement.expression if isinstance(statement, tree.ExpressionStatement) else None
        if not isinstance(directive, tree.Literal) or directive.kind != "string":
            break
        if directive.value == "use strict":
            return True
    return False


class _Binder:
    def __init__(self, program: tree.Program) -> None:
        self.program = program
        self.names = Names(program)
        self.errors = EarlyErrors(program)
        self.scope = tree.Scope(0, len(program.text), None)
        self.frame = Frame(program.module, None, self.scope)
        self.classes = 0
        self.reports_free = True
        program.scopes.append(self.scope)

    def statements(self, body: list[tree.Statement]) -> None:
        for statement in body:
            self._statement(statement)

    def _statement(self, node: tree.Statement) -> None:
        if isinstance(node, tree.ExpressionStatement):
            self._expression(node.expression)
        elif isinstance(node, tree.Declaration):
            for declarator in node.declarators:
                self.errors.declarator(node.kind, declarator)
                self._target(declarator.target, node.kind, declarator.value is not None or node.kind != "var")
                self._expression(declarator.value)
        elif isinstance(node, tree.Block):
            outer = self._open(node.start, node.end)
            self.statements(node.body)
            self.scope = outer
        elif isinstance(node, tree.FunctionDeclaration):
            self._function_declaration(node.function)
        elif isinstance(node, tree.ClassDeclaration):
            self._target(node.definition.name, "class")
            self._class(node.definition)
        elif isinstance(node, (tree.Loop, tree.ForEach)):
            self._loop(node)
        elif isinstance(node, tree.Try):
            self._try(node)
        elif isinstance(node, tree.Switch):
            self._switch(node)
        elif isinstance(node, tree.Jump):
            self.errors.jump(node, self.frame)
        elif isinstance(node, tree.Labeled):
            self.frame.labels.append(node.label)
            self._statement(node.body)
            self.frame.labels.pop()
        elif isinstance(node, tree.Import):
            for specifier in node.specifiers:
                self._target(specifier.local, "import")
        elif isinstance(node, tree.ExportList):
            for specifier in node.specifiers if node.source is None else []:
                self._occur(specifier.local, False)
        elif isinstance(node, tree.With):
            self._expression(node.subject)
            self._without_free_names(node.body)
        else:
            self._inside(node)

    def _expression(self, node: tree.Expression | None) -> None:
        if node is None or isinstance(node, tree.Literal):
            return
        if isinstance(node, tree.Name):
            self._occur(node, False)
        elif isinstance(node, tree.Member):
            self._expression(node.target)
            if node.name.startswith("#"):
                self.errors.private_name(node)
        elif isinstance(node, (tree.This, tree.Super)):
            self._use_this()
        elif isinstance(node, tree.Assignment):
            self._target(node.target, "")
            self._expression(node.value)
        elif isinstance(node, tree.Unary) and node.operator in ("++", "--"):
            self._target(node.operand, "")
        elif isinstance(node, tree.Function):
            self._function(node, node.name)
        elif isinstance(node, tree.Class):
            outer = self._open(node.start, node.end)
            self._target(node.name, "class")
            self._class(node)
            self.scope = outer
        elif isinstance(node, (tree.Await, tree.Yield)):
            self.errors.suspension(node, self.frame.function)
            self._expression(node.operand)
        elif isinstance(node, tree.JsxElement) and node.closing is not None:
            for child in children(node)[:-1]:
                self._visit(child)
            self._without_free_names(node.closing)  # the opening tag has the one report
        else:
            self._inside(node)

    def _visit(self, node: tree.Node) -> None:
        if isinstance(node, tree.Expression):
            self._expression(node)
        elif isinstance(node, tree.Statement):
            self._statement(node)
        else:
            self._inside(node)

    def _inside(self, node: tree.Node) -> None:
        for child in children(node):
            self._visit(child)

    def _without_free_names(self, node: tree.Node) -> None:
        before, self.reports_free = self.reports_free, False
        self._visit(node)
        self.reports_free = before

    def _target(self, node: tree.Expression | None, kind: str, writes: bool = True) -> None:
        """A pattern that declares variables of this kind, or with no kind, one that is assigned to."""
        if isinstance(node, tree.Name):
            if kind and node.name:
                self.names.declare(node, kind, self.scope, self.frame)
            self._occur(node, writes)
        elif isinstance(node, tree.Defaulted):
            self._target(node.target, kind)
            self._expression(node.default)
        elif isinstance(node, tree.ObjectPattern):
            for member in node.properties:
                self._expression(member.key)
                self._target(member.value, kind)
        elif isinstance(node, tree.ArrayPattern):
            for item in node.items:
                self._target(item, kind)
        elif isinstance(node, (tree.Spread, tree.Cast)):
            self._target(node.operand, kind)
        elif node is not None:
            if isinstance(node, tree.OptionalChain):
                self.errors.optional_target(node)
            elif kind or not isinstance(node, (tree.Member, tree.Index)):
                self.errors.invalid_target(node)
            self._expression(node)

    def _occur(self, name: tree.Name, writes: bool) -> None:
        if name.name:
            self.names.occurrences.append(Occurrence(name, self.scope, self.frame, writes, self.reports_free))

    def _use_this(self) -> None:
        frame: Frame | None = self.frame
        while frame is not None and not frame.function.uses_this:
            frame.function.uses_this = True
            frame = frame.parent if frame.function.kind == "arrow" else None

    def _open(self, start: int, end: int) -> tree.Scope:
        """Enter a new scope, and return the one to go back to."""
        outer = self.scope
        self.scope = tree.Scope(start, end, outer)
        self.program.scopes.append(self.scope)
        return outer

    def _function_declaration(self, node: tree.Function) -> None:
        frame, name = self.frame, node.name
        self._target(name, "function")
        is_sloppy = not (frame.function.is_strict or node.is_async or node.is_generator)
        if is_sloppy and name is not None and name.name and self.scope is not frame.variables:
            frame.block_functions.append((name, self.scope))
        self._function(node, None)

    def _function(self, node: tree.Function, own_name: tree.Name | None) -> None:
        caller = self.frame
        node.is_strict = caller.function.is_strict or self.classes > 0 or _asks_for_strict(node)
        outer = self._open(node.start, node.end)
        frame = self.frame = Frame(node, caller, self.scope)
        if own_name is not None:
            self._target(own_name, "function")
            self._open(node.start, node.end)
            frame.parameters = frame.variables = self.scope
        for parameter in node.parameters:
            self._target(parameter, "parameter")
        if not all(isinstance(parameter, tree.Name) for parameter in node.parameters):
            self._open(node.parameters_end, node.end)  # a default can't see the body's variables
            frame.variables = self.scope
        self.statements(node.body)
        self.names.close(frame)
        self.scope, self.frame = outer, caller

    def _class(self, node: tree.Class) -> None:
        self.classes += 1
        self._expression(node.base)
        self.errors.enter_class(node)
        for member in node.members:
            self._inside(member)
        self.errors.leave_class()
        self.classes -= 1

    def _loop(self, node: tree.Loop | tree.ForEach) -> None:
        frame = self.frame
        outer, around = self._open(node.start, node.end), frame.region
        region = OpenRegion(node, around)
        if isinstance(node, tree.ForEach):
            frame.region = region
            self._target(node.target, node.declares)
            frame.region = around
            self._expression(node.source)
            repeated: list[tree.Node] = [node.body]
        else:
            repeated = children(node)
            if node.setup is not None:
                self._visit(repeated.pop(0))
        frame.region = region
        frame.loops += 1
        for child in repeated:
            self._visit(child)
        frame.loops -= 1
        self.scope, frame.region = outer, around

    def _try(self, node: tree.Try) -> None:
        around = self.frame.region
        self.frame.region = OpenRegion(node, around)
        self._statement(node.body)
        if node.handler is not None:
            outer = self._open(node.body.end, node.handler.end)
            self._target(node.caught, "catch")
            self._statement(node.handler)
            self.scope = outer
        if node.finalizer is not None:
            self._statement(node.finalizer)
        self.frame.region = around

    def _switch(self, node: tree.Switch) -> None:
        self.errors.switch(node)
        self._expression(node.subject)
        outer = self._open(node.subject.end, node.end)
        self.frame.switches += 1
        for case in node.cases:
            self._inside(case)
        self.frame.switches -= 1
        self.scope = outer
