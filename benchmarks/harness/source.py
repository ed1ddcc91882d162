"""The places in a JavaScript file that are worth asking about."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import tree_sitter_javascript
from tree_sitter import Language, Node, Parser

T = TypeVar("T")

PARSER = Parser(Language(tree_sitter_javascript.language()))
FUNCTIONS = {"function_declaration", "function_expression", "arrow_function", "method_definition"}


def read(path: Path) -> str:
    """The text with its line ends as they are."""
    return path.read_bytes().decode("utf-8", "replace")


def evenly(places: list[T], count: int) -> list[T]:
    """So many of them, from the first on."""
    return [places[number * len(places) // count] for number in range(count)]


def descendants(root: Node) -> Iterator[Node]:
    """In the order of the text, with the root and with punctuation."""
    stack = [root]
    while stack:
        node = stack.pop()
        yield node
        stack.extend(reversed(node.children))


class Source:
    """A parsed file whose offsets index the Python string."""

    def __init__(self, path: Path) -> None:
        self.text = read(path)
        # One byte a character keeps the parser's offsets equal to the string's.
        self._tree = PARSER.parse(self.text.encode("ascii", "replace"))

    def nodes(self) -> Iterator[Node]:
        return (node for node in descendants(self._tree.root_node) if node.is_named)

    def of(self, node: Node) -> str:
        return self.text[node.start_byte : node.end_byte]

    def property_reads(self) -> Iterator[Node]:
        """The `b` of each `a.b` that is not being assigned."""
        for node in self.nodes():
            name = node.child_by_field_name("property") if node.type == "member_expression" else None
            parent = node.parent
            if (
                name
                and parent
                and not (parent.type == "assignment_expression" and parent.children[0] == node)
            ):
                yield name

    @cached_property
    def names_read(self) -> list[str]:
        return sorted({self.of(name) for name in self.property_reads()})

    def functions(self) -> Iterator[tuple[list[Node], Node]]:
        """The plain parameters and the block of each function."""
        for node in self.nodes():
            body = node.child_by_field_name("body")
            if node.type in FUNCTIONS and body and body.type == "statement_block":
                listed = node.child_by_field_name("parameters")
                yield [p for p in (listed.named_children if listed else []) if p.type == "identifier"], body

    def function_starts(self) -> list[int]:
        """Where a statement could be typed first in each function."""
        return sorted(body.start_byte + 1 for _, body in self.functions())

    def one_line_statements(self) -> list[Node]:
        """Those inside functions, in order."""
        found = {
            statement.start_byte: statement
            for _, body in self.functions()
            for block in descendants(body)
            if block.type == "statement_block"
            for statement in block.named_children
            if statement.type != "comment" and "\n" not in self.of(statement)
        }
        return [found[start] for start in sorted(found)]
