"""A text of declarations that remembers where its pieces stand in the source."""

from __future__ import annotations

from bisect import bisect_right

from tree_sitter import Node


class Output:
    """The source was parsed with one byte for each character, so nodes' offsets index it."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._pieces: list[str] = []
        self._length = 0
        self._starts: list[int] = [0]  # of each copied piece, here
        self._origins: list[int] = [0]  # and in the source

    def write(self, text: str) -> None:
        self._pieces.append(text)
        self._length += len(text)

    def copy(self, node: Node | None) -> None:
        if node is not None:
            self.write_at(node, self.text_of(node))

    def write_at(self, node: Node, text: str) -> None:
        """Writes a text that stands for the node."""
        self._starts.append(self._length)
        self._origins.append(node.start_byte)
        self.write(text)

    def copy_doc(self, node: Node) -> None:
        """The `/** */` before a statement or a member."""
        before = node.prev_sibling
        while before is not None and before.type == "decorator":
            before = before.prev_sibling
        if before is not None and before.type == "comment" and self.text_of(before).startswith("/**"):
            self.write(self.text_of(before) + "\n")

    def text_of(self, node: Node | None) -> str:
        return "" if node is None else self._source[node.start_byte : node.end_byte]

    def text(self) -> str:
        return "".join(self._pieces)

    def origin(self, offset: int) -> int:
        """Where an offset of the declarations lies in the source."""
        piece = bisect_right(self._starts, offset) - 1
        return min(self._origins[piece] + offset - self._starts[piece], len(self._source))


def parts(node: Node | None) -> list[Node]:
    return [] if node is None else [child for child in node.named_children if child.type != "comment"]


def has_token(node: Node, token: str) -> bool:
    return any(child.type == token for child in node.children)
