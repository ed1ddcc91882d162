"""Rewrites what Svelte's compiler gives a meaning of its own: props, `$:`, `$store` and `$derived`."""

from __future__ import annotations

from typing import Final

from analysis.markup.tokens import Token
from analysis.syntax import tree
from analysis.syntax.embedded.declarations import declared_in
from analysis.syntax.embedded.layout import Layout
from analysis.syntax.embedded.templates import as_statement, implied_function
from analysis.syntax.tree import Name, Statement
from analysis.syntax.walk import descendants, names_in

RUNES: Final[tuple[str, ...]] = ("$state", "$derived", "$effect", "$props", "$bindable", "$inspect", "$host")
_OF_RUNES: Final = ("raw", "snapshot", "by", "pre", "root", "tracking", "id", "trace", "eager", "pending")


def rune_called(call: tree.Call) -> Name | None:
    """The `$state` of `$state(0)` and of `$state.raw([])`."""
    callee = call.callee
    name = callee.target if isinstance(callee, tree.Member) and callee.name in _OF_RUNES else callee
    return name if isinstance(name, Name) and name.name in RUNES else None


def defer_derivations(nodes: list[tree.Node]) -> None:
    """`$derived(a + b)` is worked out whenever it is read, as `$derived.by(() => a + b)` is."""
    for node in nodes:
        if isinstance(node, tree.Call) and isinstance(node.callee, Name) and node.callee.name == "$derived":
            for value in node.arguments[:1]:
                if not any(isinstance(each, (tree.Await, tree.Spread)) for each in descendants(value)):
                    result = tree.Return(value.start, value.end, value)
                    node.arguments[0] = implied_function(value, "arrow", [result])


class Instance:
    """The script that runs for each use of a component.

    `offset` is a place in the markup, which has no code.
    """

    def __init__(self, layout: Layout, offset: int) -> None:
        self._layout = layout
        self._offset = offset
        self._assigned: list[Name] = []  # by `$:`
        self._implied: dict[str, tuple[Name, Name]] = {}  # a made-up declaration, and what stands for it

    def rewritten(self, body: list[Statement]) -> list[Statement]:
        declared = declared_in(body)
        statements: list[Statement] = []
        for statement in body:
            if isinstance(statement, tree.Export) and not statement.is_default:
                statement = statement.declaration
                self._make_props(list(declared_in([statement])), declared, statement)
            elif isinstance(statement, tree.ExportList) and statement.source is None:
                self._make_props([each.local.name for each in statement.specifiers], declared, None)
            elif isinstance(statement, tree.Labeled) and statement.label == "$":
                statement = self._reactive(statement)
            statements.append(statement)
        return statements

    def _make_props(
        self, names: list[str], declared: dict[str, tree.Node], statement: Statement | None
    ) -> None:
        self._layout.props.update(names)
        if isinstance(statement, tree.Declaration) and statement.kind == "const":
            return
        for declarator in [declared.get(name) for name in names]:
            if isinstance(declarator, tree.Declarator) and not isinstance(declarator.value, tree.Implied):
                span = declarator.value or tree.Node(declarator.end, declarator.end)
                declarator.value = tree.Implied(span.start, span.end, "supply", declarator.value)

    def _reactive(self, statement: tree.Labeled) -> Statement:
        """It runs after the rest of the script, and again whenever what it reads has changed."""
        body = statement.body
        if isinstance(body, tree.ExpressionStatement) and isinstance(body.expression, tree.Assignment):
            self._assigned += names_in(body.expression.target)
        return as_statement(implied_function(statement, "arrow", [statement]))

    def prelude(self, whole: list[Statement], snippets: list[Name]) -> list[Statement]:
        """Declares the variables that the compiler does, and subscribes to the stores."""
        nodes = [node for statement in whole for node in descendants(statement)]
        declared = declared_in(whole)
        for name in self._assigned + snippets:
            if name.name not in declared and not name.name.startswith("$"):
                self._imply(name.name, name)
        runes = {rune.name for each in nodes if isinstance(each, tree.Call) and (rune := rune_called(each))}
        subscriptions: list[Statement] = []
        for name in [each for each in nodes if isinstance(each, Name) and each.name.startswith("$")]:
            store = name.name[1:]
            is_taken = name.name in runes or name.name in declared or name.name in self._implied
            if not is_taken and (store in declared or store in self._implied):
                subscriptions.append(self._subscription(store, name.name))
        defer_derivations(nodes)
        at = self._offset
        declarators = [tree.Declarator(at, at, made, None) for made, _ in self._implied.values()]
        later = implied_function(tree.Node(at, at), "arrow", subscriptions)
        return [tree.Declaration(at, at, "reactive", declarators), as_statement(later)]

    def _imply(self, name: str, written: Name) -> None:
        self._implied.setdefault(name, (self._name(name), written))

    def _subscription(self, store: str, variable: str) -> Statement:
        """`store.subscribe((value) => { $store = value })`. Other files may set it to anything."""
        at, subject = self._offset, self._name(store)
        self._imply(variable, subject)
        value = tree.Implied(at, at, "supply", self._name("$"))
        assignment = tree.Assignment(at, at, "=", self._name(variable), value)
        callback = implied_function(tree.Node(at, at), "arrow", [as_statement(assignment)])
        callback.parameters.append(self._name("$"))
        method = tree.Member(at, at + len("subscribe"), subject, "subscribe", False)
        return as_statement(tree.Call(at, at, method, [callback]))

    def _name(self, name: str) -> Name:
        return Name(self._offset, self._offset, name)

    def settle(self) -> None:
        """Once names are bound: a variable that nothing declares is defined where it gets its value."""
        for name, (made, written) in self._implied.items():
            binding, origin = made.binding, written.binding
            if binding is None or origin is None:
                continue
            made.binding = None
            binding.declaration = origin.declaration if name.startswith("$") else written
            if name.startswith("$"):
                uses = [each for each in binding.references if each.start < each.end]
                self._layout.spellings[name[1:]] = [Token(each.start + 1, each.end) for each in uses]
