"""How the paths through a function end: its returns, and the statements that stand where one could."""

from __future__ import annotations

from typing import Final

from analysis.rules.support.syntax_roles import LOGICAL_OPERATORS
from analysis.syntax import tree

# What an expression statement does.
EFFECT: Final = 0
CALL: Final = 1
READ: Final = 2  # of a property, which may be a getter: `element.offsetHeight;` forces a layout
VARIABLE: Final = 3
COMPUTATION: Final = 4


class Ending:
    """An expression statement that is the last of its block, or that only computes."""

    def __init__(self, statement: tree.ExpressionStatement, is_final: bool, is_tried: bool) -> None:
        self.statement = statement
        self.is_final = is_final  # the function ends after it
        self.is_tried = is_tried  # it is in the body of a `try`


class Endings:
    def __init__(self, function: tree.Function) -> None:
        self.results: list[tree.Expression] = []  # of its `return` statements
        self.endings: list[Ending] = []
        self.statements: list[tree.ExpressionStatement] = []  # all that are neither calls nor assignments
        self.throws = False
        self._block(function.body, True, False)

    def _block(self, body: list[tree.Statement], is_final: bool, is_tried: bool) -> None:
        last = len(body) - 1
        while last >= 0 and _does_nothing(body[last]):
            last -= 1
        for at, statement in enumerate(body):
            self._statement(statement, at == last, is_final and at == last, is_tried)

    def _statement(self, node: tree.Statement, is_last: bool, is_final: bool, is_tried: bool) -> None:
        if isinstance(node, tree.ExpressionStatement):
            is_bare = not isinstance(node.expression, (tree.Call, tree.Assignment))
            if is_bare:
                self.statements.append(node)
            if is_last or (
                is_bare and nature_of(node.expression) == COMPUTATION and not _is_string(node.expression)
            ):
                self.endings.append(Ending(node, is_final, is_tried))
        elif isinstance(node, tree.Return):
            if node.value is not None:
                self.results.append(node.value)
        elif isinstance(node, tree.If):
            self._alternatives(node, is_final, is_tried)
        elif isinstance(node, tree.Block):
            self._block(node.body, is_final, is_tried)
        elif isinstance(node, (tree.Loop, tree.ForEach, tree.With)):
            self._statement(node.body, True, False, is_tried)
        elif isinstance(node, tree.Labeled):
            self._statement(node.body, False, False, is_tried)
        elif isinstance(node, tree.Switch):
            for case in node.cases:
                self._block(case.body, is_final and case is node.cases[-1], is_tried)
        elif isinstance(node, tree.Try):
            self._block(node.body.body, is_final, True)
            if node.handler is not None:
                self._block(node.handler.body, is_final, is_tried)
            if node.finalizer is not None:
                self._block(node.finalizer.body, False, is_tried)
        elif isinstance(node, tree.Throw):
            self.throws = True

    def _alternatives(self, first: tree.If, is_final: bool, is_tried: bool) -> None:
        node: tree.Statement | None = first
        while isinstance(node, tree.If):
            self._statement(node.then, True, is_final, is_tried)
            node = node.otherwise
        if node is not None:
            self._statement(node, True, is_final, is_tried)


def _is_string(node: tree.Expression) -> bool:
    return isinstance(node, tree.Literal) and node.kind == "string"


def _does_nothing(node: tree.Statement) -> bool:
    return isinstance(node, tree.FunctionDeclaration) or (isinstance(node, tree.Block) and not node.body)


def nature_of(node: tree.Expression) -> int:
    """Of an expression that stands as a statement. `a() + 1` computes, but `a && b()` only has an effect."""
    if isinstance(node, tree.Call):
        return CALL
    if isinstance(node, (tree.Member, tree.Index)):
        return READ
    if isinstance(node, tree.Name):
        return VARIABLE if node.binding is not None else EFFECT
    if isinstance(node, tree.OptionalChain):
        return EFFECT if isinstance(node.chain, tree.Call) else READ
    if isinstance(node, tree.Await):
        return CALL if isinstance(node.operand, tree.Call) else EFFECT
    if isinstance(node, tree.Cast):
        return nature_of(node.operand)
    if isinstance(node, tree.Conditional):
        least = min(nature_of(node.then), nature_of(node.otherwise))
        return least if least <= CALL else COMPUTATION
    if isinstance(node, tree.Binary):
        last = nature_of(node.right) if node.operator in LOGICAL_OPERATORS else COMPUTATION
        if last == EFFECT and node.operator != "&&":  # `this.cache || (this.cache = load())` has a value too
            return CALL
        return last if last <= READ else COMPUTATION
    if isinstance(node, tree.Unary):  # `!function () {}()` calls a function on the spot
        is_call = isinstance(node.operand, tree.Call) and not _is_named(node.operand.callee)
        return EFFECT if is_call or node.operator in ("++", "--", "delete", "void") else COMPUTATION
    is_literal = isinstance(node, (tree.Literal, tree.TemplateString, tree.ObjectLiteral, tree.ArrayLiteral))
    return (
        COMPUTATION if is_literal or isinstance(node, (tree.This, tree.Function, tree.JsxElement)) else EFFECT
    )


def _is_named(node: tree.Expression) -> bool:
    while isinstance(node, tree.Member):
        node = node.target
    return isinstance(node, (tree.Name, tree.This))
