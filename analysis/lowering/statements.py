"""Lowers statements, in the order that they run."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.ir.constraints import Call, Constant, Copy, NarrowByCall
from analysis.lowering import components
from analysis.lowering.builder import Exit
from analysis.lowering.conditions import is_test
from analysis.syntax import tree
from analysis.syntax.tree import Expression, Literal, Name, Statement

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering


class Statements:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._lowering = lowering
        self._builder = lowering.builder
        self._template = lowering.template
        self.returns: list[Exit] = []
        self.returns_value = False
        self.depth = 0
        self._last: Expression | None = None  # the expression that ends the current block

    def block(self, body: list[Statement]) -> None:
        self.hoist(body)
        self.run(body)

    def run(self, body: list[Statement]) -> None:
        read_only = self._lowering.read_only.among(body)
        effectful = [statement for statement in body if statement not in read_only] if read_only else body
        for statement in body:
            if statement in read_only:
                self._lowering.read_only.postpone(statement)
                continue
            if statement is effectful[-1] and isinstance(statement, tree.ExpressionStatement):
                self._last = statement.expression
            self.lower(statement)

    def hoist(self, body: list[Statement]) -> None:
        for statement in body:
            declaration = statement.declaration if isinstance(statement, tree.Export) else statement
            if isinstance(declaration, tree.FunctionDeclaration) and declaration.function.name is not None:
                name = declaration.function.name
                made = self._lowering.closure(declaration.function, name.name, name.start, is_hoisted=True)
                made.template.is_referenced = name.binding is None or len(name.binding.references) > 1
                self._lowering.variables.declare(name, made.result, 0)

    def lower(self, node: Statement) -> None:
        self.depth += 1
        self._dispatch(node)
        self.depth -= 1

    def _dispatch(self, node: Statement) -> None:
        lowering = self._lowering
        if isinstance(node, tree.ExpressionStatement):
            self._expression(node.expression)
        elif isinstance(node, tree.Declaration):
            for declarator in node.declarators if node.kind != "reactive" else []:
                self._declarator(declarator, node.kind)
        elif isinstance(node, tree.Return):
            self._return(node)
        elif isinstance(node, tree.If):
            self._if(node)
        elif isinstance(node, tree.Block):
            self.block(node.body)
        elif isinstance(node, tree.Loop):
            lowering.regions.loop(node, [])
        elif isinstance(node, tree.ForEach):
            lowering.regions.for_each(node, [])
        elif isinstance(node, tree.Jump):
            lowering.regions.jump(node)
        elif isinstance(node, tree.Throw):
            self._builder.copy(lowering.expressions.value(node.value), self._builder.throws, node)
            self._builder.leave()
            self._builder.enter([])
        elif isinstance(node, tree.Switch):
            lowering.regions.switch(node)
        elif isinstance(node, tree.Try):
            lowering.regions.attempt(node)
        elif isinstance(node, tree.ClassDeclaration):
            lowering.classes.define(node.definition, "", node.start)
        elif isinstance(node, tree.Labeled):
            lowering.regions.labeled(node)
        elif isinstance(node, tree.With):
            lowering.expressions.value(node.subject)
            self.lower(node.body)
        elif isinstance(node, tree.Export):
            lowering.linkage.export(node)
        elif isinstance(node, tree.Section):
            components.section(lowering, node)

    def _expression(self, node: Expression) -> None:
        lowering = self._lowering
        condition = lowering.assertions.condition_of(node) if isinstance(node, tree.Call) else None
        if isinstance(node, tree.Call) and condition is not None:
            lowering.expressions.value(node.callee)
            sides = lowering.conditions.split(condition)
            self._builder.enter(sides.false)
            for message in node.arguments[1:]:
                lowering.expressions.value(message)
            self._builder.enter(sides.true or self._builder.leave())
            return
        register = lowering.expressions.value(node)
        call = lowering.calls.latest
        if call is not None and call.result == register and isinstance(node, tree.Call):
            call.is_statement = True
            # A call that never returns matters where it ends a branch, or the function.
            if self._last is node and _may_stop(node.callee):
                self._builder.begin_block(after=call)

    def _declarator(self, node: tree.Declarator, kind: str) -> None:
        lowering, target, value = self._lowering, node.target, node.value
        if value is None and kind == "var" and not lowering.read_only.have_begun:
            if isinstance(target, Name) and target.binding is not None:
                self._template.mentions[target.start] = lowering.variables.home(target.binding)
            return
        if lowering.linkage.declare_required(node):
            return
        if value is None or (isinstance(value, Literal) and value.kind == "null" and kind != "const"):
            source = self._builder.placeholder("undefined" if value is None else "null", value or target)
        else:
            source = lowering.expressions.named(
                value, target.name if isinstance(target, Name) else "", target.start
            )
        if not isinstance(value, tree.Function) or node.annotation is not None:
            source = lowering.expressions.annotated(source, node.annotation or node.doc, value or target)
        lowering.patterns.bind(target, source, value or target, True)

    def _if(self, first: tree.If) -> None:
        builder = self._builder
        finished: list[Exit] = []
        node: Statement | None = first
        while isinstance(node, tree.If):
            sides = self._lowering.conditions.split(node.test)
            builder.enter(sides.true)
            self.block([node.then])
            finished += builder.leave()
            builder.enter(sides.false)
            node = node.otherwise
        if node is not None:
            self.block([node])
        builder.enter(finished + builder.leave())

    def _return(self, node: tree.Return) -> None:
        builder, template, value = self._builder, self._template, node.value
        self.returns_value = self.returns_value or value is not None
        if value is None:
            # Straight after a call, it gives up on an error that the caller hears of in another way.
            last = builder.block.constraints[-1] if builder.block.constraints else None
            builder.emit(
                Constant(template.result, "weak undefined" if isinstance(last, Call) else "undefined"), node
            )
        elif template.when_true >= 0 and not isinstance(value, tree.Call):
            self._answer(value)
        else:
            register = self._lowering.expressions.value(value)
            template.is_factory = template.is_factory or self._lowering.allocates(register)
            builder.copy(register, template.result, value)
            if template.when_true >= 0:
                self._pass_on_answer(register)
        self.returns += builder.leave()
        builder.enter([])

    def _pass_on_answer(self, result: int) -> None:
        """`return filled(value)` says of the parameter whatever that callee does."""
        builder, template, call = self._builder, self._template, self._lowering.calls.latest
        parameter = self._lowering.first_parameter(builder.environment)
        for register, sense in ((template.when_true, True), (template.when_false, False)):
            if call is not None and call.result == result:
                builder.emit_in(builder.block, NarrowByCall(register, parameter, call, sense))
            else:
                builder.emit_in(builder.block, Copy(register, parameter))

    def _answer(self, value: Expression) -> None:
        """Returns from a predicate function, noting what each answer says of its first parameter."""
        builder, template = self._builder, self._template
        sides = self._lowering.conditions.split(value, template.result, template.result)
        for register, paths in ((template.when_true, sides.true), (template.when_false, sides.false)):
            for path in paths:
                builder.emit_in(path.block, Copy(register, self._lowering.first_parameter(path.environment)))
        self.returns += sides.true + sides.false


def _may_stop(callee: Expression) -> bool:
    """Functions that only throw or exit are called by name, on `this` or on a namespace."""
    if isinstance(callee, tree.Member):
        return isinstance(callee.target, (Name, tree.This)) and callee.name not in (
            "push",
            "log",
            "call",
            "apply",
        )
    return isinstance(callee, Name)


def only_returns_tests(body: list[Statement], parameter: tree.Binding) -> bool:
    """Is this the body of a predicate function: tests, and returns of their answers?"""
    for node in body:
        if isinstance(node, tree.Return):
            if node.value is None or not is_test(node.value, parameter):
                return False
        elif isinstance(node, tree.If):
            if not only_returns_tests([node.then, *([node.otherwise] if node.otherwise else [])], parameter):
                return False
        elif isinstance(node, tree.Block):
            if not only_returns_tests(node.body, parameter):
                return False
        elif not isinstance(node, (tree.Declaration, tree.ExpressionStatement)):
            return False
    return True
