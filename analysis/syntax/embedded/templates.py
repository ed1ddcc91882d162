"""Turns handlers and a component's template into statements, which call and change what the scripts make."""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.markup.code import BOUND, CONSTANT, HANDLER, SNIPPET, TAG, Code, Section, camel_case
from analysis.markup.tokens import Token
from analysis.syntax import tree
from analysis.syntax.convert import expressions, statements
from analysis.syntax.convert.source import Source
from analysis.syntax.embedded.layout import Layout
from analysis.syntax.embedded.pieces import Pieces
from analysis.syntax.parts import Part
from analysis.syntax.tree import Expression, Statement

_HEAD: Final = lazy_pattern(r"[\w$-]*")


def implied_function(span: tree.Node, kind: str, body: list[Statement]) -> tree.Function:
    function = tree.Function(span.start, span.end, kind, [], body)
    function.is_implied = True
    return function


def as_statement(expression: Expression) -> Statement:
    return tree.ExpressionStatement(expression.start, expression.end, expression)


def supplied(offset: int) -> Expression:
    return tree.Implied(offset, offset, "supply", None)


class Templates:
    """`declared` has the variables of the scripts that the template can see."""

    def __init__(self, layout: Layout, pieces: Pieces, source: Source, declared: set[str]) -> None:
        self._layout = layout
        self._pieces = pieces
        self._source = source
        self._declared = declared
        self.snippets: list[tree.Name] = []

    def handlers(self) -> list[Statement]:
        """Those of a page, each a function of its own."""
        bodies = [(code, self._statements(code)) for code in self._layout.page.code]
        return [
            as_statement(implied_function(tree.Node(code.start, code.end), "function", body))
            for code, body in bodies
            if body
        ]

    def functions(self) -> list[Statement]:
        """One for each stretch of a component's markup that has no script inside it."""
        stretches: dict[int, list[Code]] = {}
        for code in self._layout.page.code:
            scripts_before = sum([each.start < code.start for each in self._layout.page.scripts])
            stretches.setdefault(scripts_before, []).append(code)
        functions: list[Statement] = []
        for items in stretches.values():
            span = tree.Node(min([each.start for each in items]) - 1, max([each.end for each in items]))
            this = tree.This(span.start, span.start)  # where completion finds the instance
            functions.append(
                as_statement(implied_function(span, "method", [as_statement(this), *self._body(items)]))
            )
        return functions

    def _body(self, items: list[Code]) -> list[Statement]:
        return sorted([each for code in items for each in self._item(code)], key=start_of)

    def _item(self, code: Code) -> list[Statement]:
        if isinstance(code, Section):
            return [self._section(code)]
        if code.role == CONSTANT:
            return self._statements(code)
        if code.role == HANDLER:
            return [self._later(code, [_as_handler(each) for each in self._statements(code)])]
        value = self._tag(code) if code.role == TAG else self._expression(code)
        if value is None:
            return []
        if code.role == SNIPPET and isinstance(value, tree.Name):
            self.snippets.append(value)
            return [as_statement(tree.Assignment(value.start, value.end, "=", value, supplied(value.end)))]
        if code.role == BOUND and isinstance(value, (tree.Name, tree.Member, tree.Index)):
            return [self._later(code, [as_statement(tree.Implied(value.start, value.end, "bind", value))])]
        if code.role == BOUND and isinstance(value, tree.Implied):  # it is the ref that is written to
            value = value.operand or value
        return [_passed_on(value)]

    def _later(self, code: Code, body: list[Statement]) -> Statement:
        """What it assigns must not seem to hold for the rest of the template."""
        return as_statement(implied_function(tree.Node(code.start, code.end), "arrow", body))

    def _section(self, section: Section) -> Statement:
        lists = ([] if section.parameters is None else [section.parameters]) + section.more
        targets = [each for code in lists for each in self._parameters(code)]
        source = None if section.source is None else self._expression(section.source)
        return tree.Section(section.start, section.end, targets, source, self._body(section.items))

    def _tag(self, code: Code) -> Expression | None:
        head = _HEAD.match(self._source.text, code.start, code.end)
        written = "" if head is None else head.group()
        camel = camel_case(written)
        for name in (written, camel, camel[:1].upper() + camel[1:]):
            if name in self._declared:
                if name == written:
                    return self._expression(code)
                self._layout.spellings.setdefault(name, []).append(Token(code.start, code.end))
                return None
        if "-" in written or written[:1].isupper():  # it may be a key of the option `components`
            self._layout.page.attributes.setdefault(camel[:1].upper() + camel[1:], code.start)
        return self._expression(code) if self._source.text.find(".", code.start, code.end) > 0 else None

    def _statements(self, code: Code) -> list[Statement]:
        return statements.sequence(self._source, self._pieces.piece(code, "", ""))

    def _expression(self, code: Code) -> Expression | None:
        part = self._wrapped(code, ")", "parenthesized_expression")
        value = None if part is None else expressions.expression(self._source, part)
        return value if value is not None and code.start <= value.start and value.end <= code.end else None

    def _parameters(self, code: Code) -> list[Expression]:
        part = self._wrapped(code, ")=>0", "arrow_function")
        listed = None if part is None else part.find("formal_parameters")
        return [] if listed is None else expressions.listed(self._source, listed)

    def _wrapped(self, code: Code, closer: str, kind: str) -> Part | None:
        parts = self._pieces.piece(code, "(", closer)
        return parts[0].find(kind) if parts else None


def _as_handler(statement: Statement) -> Statement:
    """`@click="save"` hands the function to the framework. The result of `@click="save()"` is dropped."""
    value = statement.expression if isinstance(statement, tree.ExpressionStatement) else None
    is_function = isinstance(value, (tree.Name, tree.Member, tree.Index, tree.Function, tree.Implied))
    return _passed_on(value) if value is not None and is_function else statement


def _passed_on(value: Expression) -> Statement:
    return as_statement(tree.Implied(value.start, value.end, "pass", value))


def start_of(node: tree.Node) -> int:
    return node.start
