"""One walk over the tree that opens scopes, declares names and notes where each one occurs."""

from __future__ import annotations

from analysis.syntax import tree
from analysis.syntax.early import exports, functions, members, names, statements
from analysis.syntax.early.log import ErrorLog
from analysis.syntax.scopes import Frame, Names, Occurrence, OpenRegion
from analysis.syntax.walk import children


def bind(program: tree.Program, log: ErrorLog) -> None:
    module = program.module
    binder = _Binder(program, log)
    is_one_script = program.layout is None or len(program.layout.scripts) == 1
    module.is_strict = program.is_es_module or (
        is_one_script and functions.strict_directive(program.text, module) is not None
    )
    if module.is_strict:
        log.mark_strict(module.start, module.end)
    for run in program.runs:
        binder.run(run)
    binder.names.close(binder.frame)
    binder.names.resolve()
    exports.check(log, program)


class _Binder:
    def __init__(self, program: tree.Program, log: ErrorLog) -> None:
        self.program = program
        self.names = Names(program, log)
        self.log = log
        self.scope = tree.Scope(0, len(program.text), None)
        self.frame = Frame(program.module, None, self.scope)
        self.classes = 0
        self.private_names: list[set[str]] = []  # of each class whose body the walk is in
        self.has_base = False  # the innermost of those
        self.reports_free = True
        program.scopes.append(self.scope)

    def run(self, run: tree.Run) -> None:
        """A module's `var` stays in its script, as its `let` does."""
        if run.scope is None:
            self.statements(run.body)
            return
        top, outer = self.frame, self._open(run.scope.start, run.scope.end)
        self.frame = Frame(top.function, None, self.scope)
        self.statements(run.body)
        self.names.close(self.frame)
        self.frame, self.scope = top, outer

    def statements(self, body: list[tree.Statement]) -> None:
        for statement in body:
            self._statement(statement)

    def _statement(self, node: tree.Statement) -> None:
        if isinstance(node, tree.ExpressionStatement):
            self._expression(node.expression)
        elif isinstance(node, tree.Declaration):
            for declarator in node.declarators:
                statements.declarator(self.log, node.kind, declarator)
                self._target(declarator.target, node.kind, declarator.value is not None or node.kind != "var")
                self._expression(declarator.value)
        elif isinstance(node, tree.Block):
            self._block(node)
        elif isinstance(node, tree.Return):
            if self.frame.parent is None:
                functions.top_level_return(self.log, node)
            self._expression(node.value)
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
            statements.jump(self.log, node, self.frame)
        elif isinstance(node, tree.Labeled):
            statements.label(self.log, node, self.frame)
            is_outermost = self.frame.labels.setdefault(node.label, node) is node
            self._statement(node.body)
            if is_outermost:
                del self.frame.labels[node.label]
        elif isinstance(node, tree.Import):
            for specifier in node.specifiers:
                self._target(specifier.local, "import")
        elif isinstance(node, tree.ExportList):
            for specifier in node.specifiers if node.source is None else []:
                self._read(specifier.local)
        elif isinstance(node, tree.With):
            statements.with_(self.log, node)
            self._expression(node.subject)
            self._without_free_names(node.body)
        elif isinstance(node, tree.Section):
            self._expression(node.source)
            outer = self._open(node.start, node.end)
            for target in node.targets:
                self._target(target, "let")
            self.statements(node.body)
            self.scope = outer
        else:
            self._inside(node)

    def _expression(self, node: tree.Expression | None) -> None:
        if node is None or isinstance(node, tree.Literal):
            return
        if isinstance(node, tree.Name):
            self._read(node)
        elif isinstance(node, tree.Member):
            self._expression(node.target)
            if node.name.startswith("#"):
                members.private_use(self.log, node, self.private_names)
        elif isinstance(node, tree.Call):
            self._expression(node.callee)
            for argument in node.arguments:
                self._expression(argument)
        elif isinstance(node, tree.Binary):
            self.program.binaries.append(node)
            self._expression(node.left)
            self._expression(node.right)
        elif isinstance(node, tree.This):
            self._use_this()
        elif isinstance(node, tree.Assignment):
            self._target(node.target, "")
            self._expression(node.value)
        elif isinstance(node, tree.Unary):
            self._unary(node)
        elif isinstance(node, tree.Function):
            self._function(node, node.name)
        elif isinstance(node, tree.Class):
            outer = self._open(node.start, node.end)
            self._target(node.name, "class")
            self._class(node)
            self.scope = outer
        elif isinstance(node, tree.Await):
            functions.awaiting(self.log, node, self.frame)
            self._expression(node.operand)
        elif isinstance(node, tree.Yield):
            functions.yielding(self.log, node, self.frame)
            self._expression(node.operand)
        elif isinstance(node, tree.Super):
            functions.super_use(self.log, node, self.frame)
            self._use_this()
        elif isinstance(node, tree.Opaque) and self.program.text.startswith("new", node.start, node.end):
            functions.new_target(self.log, node, self.frame)
        elif isinstance(node, tree.Implied) and node.role == "bind":
            self._target(node.operand, "")
        elif isinstance(node, tree.JsxElement) and node.closing is not None:
            for child in children(node)[:-1]:
                self._visit(child)
            self._without_free_names(node.closing)  # the opening tag has the one report
        else:
            self._inside(node)

    def _unary(self, node: tree.Unary) -> None:
        if node.operator == "++" or node.operator == "--":
            self._target(node.operand, "")
            return
        if node.operator == "delete":
            statements.deletion(self.log, node)
        self._expression(node.operand)

    def _block(self, node: tree.Block) -> tree.Scope:
        outer = self._open(node.start, node.end)
        self.statements(node.body)
        inner, self.scope = self.scope, outer
        return inner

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
            if node.name in names.RESTRICTED:
                names.restricted(self.log, node, kind or "write", self.frame)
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
            statements.target(self.log, node, kind != "")
            self._expression(node)

    def _read(self, name: tree.Name) -> None:
        if name.name in names.RESTRICTED:
            names.restricted(self.log, name, "read", self.frame)
        self._occur(name, False)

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
        self.program.functions.append(node)
        directive = functions.strict_directive(self.program.text, node)
        node.is_strict = self._is_strict() or directive is not None
        if directive is not None and not self._is_strict():
            first = node.name or (
                node.parameters[0] if node.parameters else None
            )  # a method's key stays sloppy
            self.log.mark_strict(first.start if first else node.parameters_end, node.end)
        outer = self._open(node.start, node.end)
        frame = self.frame = Frame(node, caller, self.scope)
        frame.has_base = self.has_base
        if own_name is not None:
            self._target(own_name, "function")
            self._open(node.start, node.end)
            frame.parameters = frame.variables = self.scope
        for parameter in node.parameters:
            self._target(parameter, "parameter")
        is_simple = all(isinstance(parameter, tree.Name) for parameter in node.parameters)
        functions.parameters(self.log, frame, directive, is_simple)
        if not is_simple:
            self._open(node.parameters_end, node.end)  # a default can't see the body's variables
            frame.variables = self.scope
        self.statements(node.body)
        self.names.close(frame)
        self.scope, self.frame = outer, caller

    def _is_strict(self) -> bool:
        return self.frame.function.is_strict or self.classes > 0

    def _class(self, node: tree.Class) -> None:
        if not self._is_strict():
            self.log.mark_strict(node.start, node.end)
        self.classes += 1
        self._expression(node.base)
        keys = [member.key for member in node.members]
        self.private_names.append({key.value for key in keys if isinstance(key, tree.Literal)})
        outer_has_base, self.has_base = self.has_base, node.base is not None
        for member in node.members:
            self._inside(member)
        self.has_base = outer_has_base
        self.private_names.pop()
        self.classes -= 1

    def _loop(self, node: tree.Loop | tree.ForEach) -> None:
        frame = self.frame
        outer, around = self._open(node.start, node.end), frame.region
        region = OpenRegion(node, around)
        if isinstance(node, tree.ForEach):
            if node.kind == "await":
                functions.awaiting_loop(self.log, node, frame.function)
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
            self.names.check_handler(self.scope, self._block(node.handler))
            self.scope = outer
        if node.finalizer is not None:
            self._statement(node.finalizer)
        self.frame.region = around

    def _switch(self, node: tree.Switch) -> None:
        statements.switch(self.log, node)
        self._expression(node.subject)
        outer = self._open(node.subject.end, node.end)
        self.frame.switches += 1
        for case in node.cases:
            self._inside(case)
        self.frame.switches -= 1
        self.scope = outer
