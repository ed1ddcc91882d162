"""Read-only statements: they only look at values, and the rest of their function does not rest on them.

Much of what is being typed is one: a name, `options.`, a variable that nothing uses yet. They are lowered
after all other code, so the *body* of each template comes out the same with them or without.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.refinement.environment import Environment
from analysis.syntax import tree
from analysis.syntax.tree import Binding, Expression, Literal, Name, Statement
from analysis.syntax.walk import names_in

if TYPE_CHECKING:
    from analysis.ir.templates import Block
    from analysis.lowering.functions import FunctionLowering

_WRITING: Final = ("++", "--", "delete")
_BRANCHING: Final = ("&&", "||", "??")
_DEEPEST: Final = 8  # a longer expression is not looked into, which keeps the search cheap


class _Postponed:
    def __init__(self, statement: Statement, block: Block, environment: Environment) -> None:
        self.statement = statement
        self.block = block
        self.environment = environment


class ReadOnlyStatements:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._builder = lowering.builder
        self._lowering = lowering
        self._postponed: list[_Postponed] = []
        self.have_begun = False

    def among(self, body: list[Statement]) -> set[Statement]:
        search = _Search(may_declare=self._lowering.parent is not None)
        return {statement for statement in body[::-1] if search.takes(statement)}

    def postpone(self, statement: Statement) -> None:
        self._postponed.append(_Postponed(statement, self._builder.block, self._builder.environment.copy()))

    def lower(self) -> None:
        builder = self._builder
        self.have_begun, builder.throws = True, -1
        for each in self._postponed:
            builder.block, builder.environment = each.block, each.environment
            self._lowering.statements.lower(each.statement)


class _Search:
    """Goes through a block from its end, since a declaration is a read-only statement only if all its readers
    are.
    """

    def __init__(self, may_declare: bool) -> None:
        self._may_declare = may_declare  # other files can read the variables of a top level
        self._read: list[Name] = []  # by the statement in hand
        self._reads: dict[Binding, int] = {}  # by the read-only statements so far

    def takes(self, statement: Statement) -> bool:
        self._read.clear()
        if isinstance(statement, tree.ExpressionStatement):
            is_read_only = self._only_looks(statement.expression, 0)
        elif isinstance(statement, tree.Declaration) and self._may_declare:
            is_read_only = all(self._is_unneeded(declarator) for declarator in statement.declarators)
        else:
            return False
        if is_read_only:
            for binding in [name.binding for name in self._read if name.binding is not None]:
                self._reads[binding] = self._reads.get(binding, 0) + 1
        return is_read_only

    def _is_unneeded(self, node: tree.Declarator) -> bool:
        for name in names_in(node.target):
            binding = name.binding
            if binding is not None and len(binding.references) - 1 > self._reads.get(binding, 0):
                return False
        is_annotated = node.doc is not None or node.annotation is not None
        return (
            not is_annotated
            and _is_plain(node.target)
            and (node.value is None or self._only_looks(node.value, 0))
        )

    def _only_looks(self, node: Expression | None, depth: int) -> bool:
        if isinstance(node, Name):
            self._read.append(node)
            return True
        parts = None if node is None or depth > _DEEPEST else self._operands(node)
        return parts is not None and all(self._only_looks(part, depth + 1) for part in parts)

    def _operands(self, node: Expression) -> list[Expression] | None:
        """None for what writes, branches, or hands a value to other code."""
        if isinstance(node, (Literal, tree.This)):
            return []
        if isinstance(node, tree.Member) and not node.optional:
            return [node.target]
        if isinstance(node, tree.Index) and not node.optional:
            return [node.target, node.key]
        if isinstance(node, tree.Unary) and node.operator not in _WRITING:
            return [node.operand]
        if isinstance(node, tree.Binary) and node.operator not in _BRANCHING:
            return [node.left, node.right]
        if isinstance(node, (tree.TemplateString, tree.Opaque)):
            return node.parts
        if isinstance(node, tree.ArrayLiteral):
            return [item for item in node.items if item is not None]
        return [] if isinstance(node, tree.ObjectLiteral) and not node.properties else None


def _is_plain(target: Expression) -> bool:
    """A name, or a pattern that only picks properties."""
    if isinstance(target, tree.ObjectPattern):
        return all(
            isinstance(item.key, Literal) and isinstance(item.value, Name) for item in target.properties
        )
    return isinstance(target, Name)
