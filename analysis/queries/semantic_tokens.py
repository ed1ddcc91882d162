"""What each name in a file is, for an editor to colour it.

This reads the file's own solution only, so that colours don't change when the package pass catches up.
"""

from __future__ import annotations

from analysis.base.answers import Token, TokenKind, TokenModifier
from analysis.base.watchdog import WATCHDOG
from analysis.graph.values import Closure, Exports, Value
from analysis.ir.constraints import Access
from analysis.ir.templates import Template
from analysis.queries.declared import declaration_of
from analysis.queries.file_values import FileValues
from analysis.syntax import tree
from analysis.syntax.walk import children
from analysis.types.shapes import looks_like_class

_Meaning = tuple[TokenKind, list[TokenModifier]]


def semantic_tokens(file_values: FileValues, start: int, end: int) -> list[Token]:
    """In order, and apart. A name of which nothing is known gets none, and keeps the editor's own colour."""
    classifier = _Classifier(file_values, start, end)
    pending: list[tree.Node] = [file_values.program.module]
    while pending:
        node = pending.pop()
        if node.start <= end and start <= node.end:
            classifier.visit(node)
            pending += _without_tags(node) if isinstance(node, tree.JsxElement) else children(node)
    tokens = [classifier.tokens[at] for at in sorted(classifier.tokens)]
    return [token for token in tokens if token.start < end and start < token.end]


def _without_tags(element: tree.JsxElement) -> list[tree.Node]:
    """Editors have colours of their own for tags and attributes."""
    values: list[tree.Node] = [each.value for each in element.attributes if each.value is not None]
    return [*values, *element.children]


class _Classifier:
    def __init__(self, file_values: FileValues, start: int, end: int) -> None:
        self.tokens: dict[int, Token] = {}  # by start
        self._file_values = file_values
        self._solver = file_values.solver
        self._text = file_values.program.text
        self._variables: dict[tree.Binding, _Meaning | None] = {}
        self._accesses: dict[int, tuple[Template, Access]] = {}  # by the start of the name
        for template in file_values.module.templates:
            # A class's fields are a part of its constructor, but lie outside that.
            if template.kind == "class" or (template.start <= end and start <= template.end):
                for each in template.constraints():
                    if isinstance(each, Access) and each.key < 0:
                        self._accesses[each.name_start] = template, each

    def visit(self, node: tree.Node) -> None:
        if isinstance(node, tree.Name):
            self._name(node)
        elif isinstance(node, tree.Member):
            self._add(node.end - len(node.name), node.name, self._property(node.end - len(node.name)))
        elif isinstance(node, (tree.ObjectLiteral, tree.Class)):
            for member in node.members if isinstance(node, tree.Class) else node.properties:
                self._definition(member)
        elif isinstance(node, tree.ObjectPattern):
            for member in node.properties:
                if isinstance(member.key, tree.Literal) and not member.is_shorthand:
                    self._add(member.key.start, member.key.value, self._property(member.key.start))

    def _add(self, start: int, name: str, meaning: _Meaning | None) -> None:
        """Not for what is only implied, or is in quotes."""
        if meaning is None or not name or name[0].isdigit() or not self._text.startswith(name, start):
            return
        if not self._text.endswith(("'", '"'), 0, start):
            self.tokens[start] = Token(start, start + len(name), meaning[0], meaning[1])

    def _name(self, node: tree.Name) -> None:
        binding = node.binding
        if binding is None:
            self._add(node.start, node.name, self._global(node))
            return
        if binding not in self._variables:
            self._variables[binding] = self._variable(binding)
        meaning = self._variables[binding]
        if meaning is not None and binding.declaration is node:
            meaning = meaning[0], ["declaration", *meaning[1]]
        self._add(node.start, node.name, meaning)

    def _variable(self, binding: tree.Binding) -> _Meaning | None:
        """All its values count, so that it has one colour throughout."""
        if binding.kind in ("parameter", "catch"):
            return "parameter", []
        values = list({value: True for name in binding.references for value in self._values(name)})
        kind = _kind_of(values)
        if binding.kind == "class" or binding.kind == "function":
            kind = "class" if binding.kind == "class" or kind == "class" else "function"
        if kind is None and binding.kind == "import":
            return None
        modifiers = _modifiers_of(values)
        if binding.kind == "const":
            modifiers.append("readonly")
        return kind or "variable", modifiers

    def _global(self, node: tree.Name) -> _Meaning | None:
        if node.name in ("undefined", "arguments", "NaN", "Infinity"):  # editors show these as keywords
            return None
        values = self._values(node)
        kind = _kind_of(values)
        if kind is None:
            return None
        is_builtin = self._solver.loader.declared_global(node.name) is not None
        return kind, ["defaultLibrary"] if is_builtin else _modifiers_of(values)

    def _values(self, name: tree.Name) -> list[Value]:
        WATCHDOG.step()
        mention = self._file_values.mention(name.start)
        return [] if mention is None else self._solver.values_of(mention[0], mention[1])

    def _property(self, start: int) -> _Meaning | None:
        if start not in self._accesses:
            return None
        template, access = self._accesses[start]
        values = self._solver.values_of(template, access.value())
        kind = _kind_of(values)
        if kind is None:
            return None
        return "class" if kind == "class" else "method" if kind == "function" else "property", _modifiers_of(
            values
        )

    def _definition(self, member: tree.Property) -> None:
        key, value = member.key, member.value
        if not isinstance(key, tree.Literal) or member.is_shorthand or member.kind == "constructor":
            return
        kind: TokenKind = "class" if isinstance(value, tree.Class) else "property"
        modifiers: list[TokenModifier] = []
        if isinstance(value, tree.Function) and value.kind == "initializer":
            kind, modifiers = self._property(key.start) or (kind, modifiers)
        elif isinstance(value, tree.Function) and member.kind not in ("get", "set"):
            kind, modifiers = "method", ["async"] if value.is_async else []
        if member.is_static:
            modifiers.append("static")
        if key.kind == "string":
            self._add(key.start, key.value, (kind, ["declaration", *modifiers]))


def _kind_of(values: list[Value]) -> TokenKind | None:
    """A null or an unknown beside them changes nothing: `let timer = null` is what it later holds."""
    known = [value for value in values if not (value.is_unknown or value.is_nothing)]
    if not known:
        return None
    if all(isinstance(value, Exports) for value in known):
        return "namespace"
    if any(value.kind != "function" for value in known):
        return "variable"
    return "class" if all(_is_class(value) for value in known) else "function"


def _is_class(function: Value) -> bool:
    if isinstance(function, Closure):
        is_built = function.name[:1].isupper() and function.objects > 0
        return is_built or looks_like_class(function.template, function.name)
    return declaration_of(function).is_constructor


def _modifiers_of(values: list[Value]) -> list[TokenModifier]:
    functions = [value for value in values if value.kind == "function"]
    if functions and all(isinstance(each, Closure) and each.template.is_async for each in functions):
        return ["async"]
    if functions and all(declaration_of(each).is_bundled for each in functions):
        return ["defaultLibrary"]
    return []
