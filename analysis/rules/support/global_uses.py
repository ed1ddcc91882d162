"""How a file uses the names that it does not declare, which tells a slip from a global out of view."""

from __future__ import annotations

import re
from typing import Final

from analysis.syntax import tree
from analysis.syntax.tree import Expression, Name, Node, Program
from analysis.syntax.walk import descendants, path_to

_GLOBAL_OBJECTS: Final = ("window", "self", "global", "globalThis")
# A browser's driver sends the text of the function that these are given to the page, and runs it there.
_RUN_IN_PAGE: Final = frozenset(
    [
        "evaluate", "evaluateAll", "evaluateHandle", "evaluateAsync", "evaluateOnNewDocument", "$eval",
        "$$eval", "waitForFunction", "addInitScript", "execute", "executeAsync", "executeScript",
        "executeAsyncScript", "ClientFunction",
    ]
)  # fmt: skip
_LOADERS: Final = ("eval", "importScripts")
_MOST_PATHS: Final = 50  # past that, one walk over the whole tree is quicker


class GlobalUses:
    """Of some names only, so that it need not walk the whole tree."""

    def __init__(self, program: Program, names: list[Name], drives_browser: bool) -> None:
        self.on_global_object: set[str] = set()  # `window.ga`, `"ga" in window`
        self.objects: set[str] = set()  # used as a library is: `name.x`, `name()`, `(function ($) {})(name)`
        self.components: set[str] = set()  # `<Name />`
        self.tried: set[int] = set()  # where a name stands in `try { x = name } catch {}`
        self.loads_code = any(name.name in _LOADERS for name in program.free_names)
        self._run_elsewhere: list[Node] = []
        self._drives_browser = drives_browser
        offsets = [each.start for each in names] + _as_properties(program.text, {each.name for each in names})
        around = _nodes_around(program, offsets)
        if drives_browser:  # `page.evaluate(read)` runs the function `read` elsewhere
            around += _nodes_around(program, [each.start for node in around for each in _references_to(node)])
        for node in around:
            self._visit(node)

    def is_run_elsewhere(self, name: Name) -> bool:
        return any(each.start <= name.start < each.end for each in self._run_elsewhere)

    def _visit(self, node: Node) -> None:
        if isinstance(node, tree.Member):
            self._note_object(node.target)
            if _is_global_object(node.target):
                self.on_global_object.add(node.name)
            elif node.name == "toString" and isinstance(node.target, tree.Function):
                self._run_elsewhere.append(node.target)
        elif isinstance(node, tree.Index):
            self._note_object(node.target)
            self._note_key(node.target, node.key)
        elif isinstance(node, tree.Binary) and node.operator == "in":
            self._note_key(node.right, node.left)
        elif isinstance(node, tree.Call):
            self._call(node)
        elif isinstance(node, tree.Declarator) and isinstance(node.target, tree.ObjectPattern):
            self._note_object(node.value)
        elif isinstance(node, tree.JsxElement) and isinstance(node.component, Name):
            self.components.add(node.component.name)
        elif isinstance(node, tree.Try) and _is_probe(node):
            self.tried.update([each.start for each in descendants(node.body) if isinstance(each, Name)])

    def _call(self, node: tree.Call) -> None:
        callee = node.callee
        self._note_object(callee)
        if isinstance(callee, tree.Function):
            for argument in node.arguments:
                self._note_object(argument)
        elif isinstance(callee, (Name, tree.Member)) and self._takes_text_of_function(callee):
            self._run_elsewhere += [code for each in node.arguments for code in _functions_in(each)]

    def _takes_text_of_function(self, callee: Name | tree.Member) -> bool:
        """As a driver does, and `/xyz/.test(function () { xyz; })`."""
        if isinstance(callee, tree.Member) and isinstance(callee.target, tree.Literal):
            return callee.target.kind == "regex"
        return self._drives_browser and callee.name in _RUN_IN_PAGE

    def _note_object(self, node: Expression | None) -> None:
        if isinstance(node, Name) and node.binding is None:
            self.objects.add(node.name)

    def _note_key(self, holder: Expression, key: Expression) -> None:
        if _is_global_object(holder) and isinstance(key, tree.Literal):
            self.on_global_object.add(key.value)


def _nodes_around(program: Program, offsets: list[int]) -> list[Node]:
    if len(offsets) > _MOST_PATHS:
        return descendants(program.module)
    return list(dict.fromkeys([node for offset in offsets for node in path_to(program, offset)]))


def _references_to(node: Node) -> list[Name]:
    name = (
        node.name
        if isinstance(node, tree.Function)
        else node.target
        if isinstance(node, tree.Declarator)
        else None
    )
    return name.binding.references if isinstance(name, Name) and name.binding is not None else []


def _as_properties(text: str, names: set[str]) -> list[int]:
    """Where one stands after a dot or in quotes."""
    if not any(each in text for each in _GLOBAL_OBJECTS):
        return []
    pattern = re.compile(rf"""[.'"`]\s*+({"|".join([re.escape(name) for name in names])})(?![\w$])""")
    return [found.start(1) for found in pattern.finditer(text)]


def _is_global_object(node: Expression) -> bool:
    """A wrapper may take `window` as a parameter, but `var self = this` is something else."""
    return isinstance(node, Name) and (
        node.name == "window" or (node.name in _GLOBAL_OBJECTS and node.binding is None)
    )


def _is_probe(node: tree.Try) -> bool:
    """One plain statement, whose error nobody looks at."""
    binding = node.caught.binding if isinstance(node.caught, Name) else None
    is_ignored = node.handler is not None and (binding is None or len(binding.references) < 2)
    if not is_ignored or len(node.body.body) != 1:
        return False
    return not any(
        isinstance(each, (tree.Function, tree.Block)) or (isinstance(each, tree.Call) and not each.is_new)
        for each in descendants(node.body.body[0])
    )


def _functions_in(argument: Expression) -> list[Node]:
    """Written in place, named, or an option as in `executeScript({ func })`."""
    if isinstance(argument, tree.ObjectLiteral):
        return [each.value for each in argument.properties if isinstance(each.value, tree.Function)]
    if isinstance(argument, Name) and argument.binding is not None:
        declaration = argument.binding.declaration
        return [
            each
            for each in descendants(argument.binding.owner)
            if (isinstance(each, tree.Function) and each.name is declaration)
            or (isinstance(each, tree.Declarator) and each.target is declaration and _holds_function(each))
        ]
    return [argument] if isinstance(argument, tree.Function) else []


def _holds_function(declarator: tree.Declarator) -> bool:
    return isinstance(declarator.value, tree.Function)
