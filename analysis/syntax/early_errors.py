"""Mistakes that the grammar accepts but that stop any engine before it runs a line."""

from __future__ import annotations

from typing import Final

from analysis.syntax import tree
from analysis.syntax.scopes import Frame
from analysis.syntax.walk import children

INVALID_TARGET: Final = "Only a variable or a property can be assigned to."


class EarlyErrors:
    """The binder calls it along its walk."""

    def __init__(self, program: tree.Program) -> None:
        self.program = program
        self.private_names: list[set[str]] = []  # of each class that the walk is in

    def _report(self, start: int, end: int, message: str) -> None:
        self.program.faults.append(tree.SyntaxFault(start, end, message))

    def declarator(self, kind: str, node: tree.Declarator) -> None:
        target = node.target
        if node.value is not None:
            return
        if not isinstance(target, tree.Name):
            self._report(target.start, target.end, "This pattern needs `=` and a value to take apart.")
        elif kind == "const" and target.name:
            self._report(target.start, target.end, f"The constant `{target.name}` needs a value.")

    def invalid_target(self, node: tree.Expression) -> None:
        self._report(node.start, node.end, INVALID_TARGET)

    def optional_target(self, node: tree.Expression) -> None:
        self._report(node.start, node.end, "A chain with `?.` can't be assigned to.")

    def jump(self, node: tree.Jump, frame: Frame) -> None:
        if node.label and node.label not in frame.labels:
            self._report(node.start, node.end, f"No enclosing statement has the label `{node.label}`.")
        elif node.kind == "continue" and not frame.loops:
            self._report(node.start, node.end, "`continue` can only be used in a loop.")
        elif not node.label and not frame.loops and not frame.switches:
            self._report(node.start, node.end, "`break` can only be used in a loop or a `switch`.")

    def suspension(self, node: tree.Await | tree.Yield, function: tree.Function) -> None:
        if isinstance(node, tree.Await):
            word, place, allowed = "await", "an `async` function", function.is_async
            allowed = allowed or function.kind == "module"
        else:
            word, place, allowed = "yield", "a generator (`function*`)", function.is_generator
        end = node.start + len(word)
        if not allowed and (self.program.is_es_module or not self._could_be_name(end, node)):
            self._report(node.start, end, f"`{word}` can only be used in {place}.")

    def _could_be_name(self, end: int, node: tree.Node) -> bool:
        """In a script, `await (x)` may call a function of that name."""
        rest = self.program.text[end : node.end].lstrip(" \t")
        return not rest or rest[0] in "([`+-*/<\r\n"

    def enter_class(self, node: tree.Class) -> None:
        keys = [member.key for member in node.members]
        self.private_names.append({key.value for key in keys if isinstance(key, tree.Literal)})
        constructors = [member.key for member in node.members if member.kind == "constructor"]
        for key in constructors[1:]:
            assert key is not None
            self._report(key.start, key.end, "A class can have only one constructor.")

    def leave_class(self) -> None:
        self.private_names.pop()

    def private_name(self, node: tree.Member) -> None:
        if node.name != "#" and not any(node.name in names for names in self.private_names):
            message = f"`{node.name}` is not declared in an enclosing class."
            self._report(node.end - len(node.name), node.end, message)

    def switch(self, node: tree.Switch) -> None:
        for case in [case for case in node.cases if case.test is None][1:]:
            self._report(case.start, case.start + len("default"), "A `switch` can have only one `default`.")

    def foreign_characters(self) -> None:
        """The grammar was shown a letter for each character outside ASCII, typographic quotes included."""
        for name in self.program.free_names:
            for character in "" if name.name.isascii() else name.name:
                if not character.isascii() and not ("a" + character).isidentifier():
                    if character not in "\u200c\u200d":
                        message = f"The character U+{ord(character):04X} can't be used outside a string."
                        self._report(name.start, name.end, message)
                    break

    def exports(self) -> None:
        seen: set[str] = set()
        for statement in self.program.module.body:
            for name in _exported_names(statement):
                if name.value in seen and name.value not in ("*", ""):
                    self._report(name.start, name.end, f"`{name.value}` is already exported.")
                seen.add(name.value)


def _exported_names(node: tree.Statement) -> list[tree.Literal]:
    if isinstance(node, tree.ExportList):
        return [specifier.outer for specifier in node.specifiers]
    if not isinstance(node, tree.Export):
        return []
    if node.is_default:
        return [tree.Literal(node.start, node.start + len("export"), "string", "default")]
    names = [children(child)[0] for child in children(node.declaration)]
    return [
        tree.Literal(name.start, name.end, "string", name.name)
        for name in names
        if isinstance(name, tree.Name)
    ]
