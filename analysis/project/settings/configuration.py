"""Works out the strings and paths that a tool's configuration spells, without running it."""

from __future__ import annotations

import os
from typing import Final

from analysis.project.disk.paths import joined
from analysis.project.disk.reading import Unreadable, read_source
from analysis.syntax import tree
from analysis.syntax.parser import parse
from analysis.syntax.tree import Binding, Expression, Node
from analysis.syntax.walk import descendants

_LARGEST: Final = 200_000  # characters; a longer file is a bundle
# Constants that are followed, in all and one after another: `const a = b + b, b = a + a` has no end.
_MOST_STEPS: Final = 20_000
_DEEPEST: Final = 24
_LONGEST_PATH: Final = 4096
_SAME_PATH: Final = ("fileURLToPath", "normalize", "normalizePath", "realpathSync", "slash")


class Configuration:
    """One file. Each method gives nothing where the code would have to run."""

    def __init__(self, path: str, working_folder: str, sign: str) -> None:
        """A file without the word `sign` is not parsed."""
        self._path = path
        self._working_folder = working_folder
        try:
            text = read_source(path)
        except Unreadable:
            text = ""
        self._text = text if sign in text and len(text) <= _LARGEST else ""
        self.nodes: list[Node] = descendants(parse(self._text, is_typed=path.endswith("ts")).module)
        self._steps = self._depth = 0
        self._values: dict[Binding, Expression] = {}
        for node in self.nodes:
            if isinstance(node, tree.Declarator):
                self._declare(node.target, node.value)
            elif isinstance(node, tree.FunctionDeclaration):
                self._declare(node.function.name, node.function)

    def _declare(self, target: Expression | None, value: Expression | None) -> None:
        binding = target.binding if isinstance(target, tree.Name) else None
        if binding is not None and value is not None and not binding.reassigned:
            self._values[binding] = value

    def options(self, name: str) -> list[Expression]:
        """What is given under the name anywhere in the file: `name: value` and `config.name = value`."""
        found: list[Expression] = []
        for node in self.nodes:
            is_option = isinstance(node, tree.Property) and key_of(node) == name
            is_assigned = isinstance(node, tree.Assignment) and last_name(node.target) == name
            value = node.value if isinstance(node, (tree.Property, tree.Assignment)) else None
            if value is not None and (is_option or is_assigned):
                found.append(self.value(value))
        return found

    def value(self, node: Expression, depth: int = 0) -> Expression:
        """What a constant, or a property of one, was given."""
        self._steps += 1
        if self._is_spent(depth):
            return node
        if isinstance(node, tree.Name) and node.binding is not None and node.binding in self._values:
            return self.value(self._values[node.binding], depth + 1)
        if isinstance(node, tree.Cast):
            return self.value(node.operand, depth + 1)
        if isinstance(node, tree.Member):
            return self.entries(node.target, depth + 1).get(node.name, node)
        return node

    def _is_spent(self, depth: int) -> bool:
        return self._steps > _MOST_STEPS or depth >= _DEEPEST

    def entries(self, node: Expression, depth: int = 0) -> dict[str, Expression]:
        """Of an object, with those of the objects that are spread into it."""
        literal = self.value(node, depth)
        found: dict[str, Expression] = {}
        if isinstance(literal, tree.ObjectLiteral) and not self._is_spent(depth):
            for each in literal.properties:
                if each.value is not None and each.key is None:
                    found.update(self.entries(each.value, depth + 1))
                elif each.value is not None and key_of(each):
                    found[key_of(each)] = self.value(each.value, depth + 1)
        return found

    def items(self, node: Expression) -> list[Expression]:
        """Of an array, or else the value alone."""
        value = self.value(node)
        if isinstance(value, tree.ArrayLiteral):
            return [self.value(item) for item in value.items if item is not None]
        return [value]

    def string(self, node: Expression | None, arguments: dict[Binding, str] | None = None) -> str:
        """`arguments` are those of the helper that is being followed, as in `resolve("src")`."""
        value = None if node is None else self.value(node)
        if value is None or self._is_spent(self._depth):
            return ""
        self._depth += 1
        found = self._string(value, arguments or {})[:_LONGEST_PATH]
        self._depth -= 1
        return found

    def _string(self, node: Expression, arguments: dict[Binding, str]) -> str:
        if isinstance(node, tree.Literal):
            return node.value if node.kind == "string" else ""
        if isinstance(node, tree.Name):
            if node.binding is not None:
                return arguments.get(node.binding, "")
            return {"__dirname": os.path.dirname(self._path), "__filename": self._path}.get(node.name, "")
        if isinstance(node, tree.Binary) and node.operator == "+":
            return "".join(self._strings([node.left, node.right], arguments))
        if isinstance(node, tree.TemplateString):
            return self._template(node, arguments)
        if isinstance(node, tree.Member):
            return self._member(node, arguments)
        return self._call(node, arguments) if isinstance(node, tree.Call) else ""

    def _strings(self, nodes: list[Expression], arguments: dict[Binding, str]) -> list[str]:
        """All of them, or none."""
        strings = [self.string(each, arguments) for each in nodes]
        return strings if all(strings) else []

    def _template(self, node: tree.TemplateString, arguments: dict[Binding, str]) -> str:
        text, strings = self._text, self._strings(node.parts, arguments)
        whole, position = "", node.start + 1
        for index, string in enumerate(strings):
            part = node.parts[index]
            whole += text[position : text.rfind("${", position, part.start)] + string
            position = text.find("}", part.end) + 1
        return whole + text[position : node.end - 1] if strings else ""

    def _member(self, node: tree.Member, arguments: dict[Binding, str]) -> str:
        target = node.target
        if isinstance(target, tree.Opaque) and self._text.startswith("import", target.start):
            own = {"url": self._path, "filename": self._path, "dirname": os.path.dirname(self._path)}
            return own.get(node.name, "")
        return self.string(target, arguments) if node.name in ("pathname", "href") else ""

    def _call(self, node: tree.Call, arguments: dict[Binding, str]) -> str:
        callee, name = self.value(node.callee), last_name(node.callee)
        if name == "cwd":
            return self._working_folder
        strings = self._strings(node.arguments, arguments)
        if not strings:
            return ""
        if isinstance(callee, tree.Function):
            return self._result(callee, strings)
        if name == "URL" and len(strings) == 2:
            return joined(os.path.dirname(strings[1]), strings[0])
        if name == "resolve":
            is_module = isinstance(callee, tree.Member) and last_name(callee.target) == "require"
            start = os.path.dirname(self._path) if is_module else self._working_folder
            return os.path.normpath(os.path.join(start, *strings))
        if name == "join":
            return os.path.normpath("/".join(strings))
        if name == "dirname":
            return os.path.dirname(strings[0])
        return strings[0] if name in _SAME_PATH else ""

    def _result(self, helper: tree.Function, strings: list[str]) -> str:
        only = helper.body[0] if len(helper.body) == 1 else None
        arguments: dict[Binding, str] = {}
        for index, parameter in enumerate(helper.parameters[: len(strings)]):
            if isinstance(parameter, tree.Name) and parameter.binding is not None:
                arguments[parameter.binding] = strings[index]
        return self.string(only.value, arguments) if isinstance(only, tree.Return) else ""


def key_of(node: tree.Property) -> str:
    return node.key.value if isinstance(node.key, tree.Literal) else ""


def last_name(node: Expression) -> str:
    """`alias`, of `config.resolve.alias`."""
    return node.name if isinstance(node, (tree.Name, tree.Member)) else ""
