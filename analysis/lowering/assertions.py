"""Calls that throw unless their first argument holds, so that `assert(user); user.name` is refined.

They are known by their declarations: an import of an assertion library, or a function of the file that
starts with `if (!condition) throw`. Any other call that may throw only excuses a null (`faults/`).
"""

from __future__ import annotations

from typing import Final

from analysis.lowering.calls import required_by
from analysis.syntax import tree
from analysis.syntax.tree import Binding, Expression, Name, Statement

_OF_NODE: Final = ("default", "ok", "strict")
# The exports of each module that assert their first argument.
_LIBRARIES: Final[dict[str, tuple[str, ...]]] = {
    "assert": _OF_NODE,
    "assert/strict": _OF_NODE,
    "power-assert": _OF_NODE,
    "chai": ("assert",),
    "vitest": ("assert",),
    "invariant": ("default",),
    "tiny-invariant": ("default",),
    "minimalistic-assert": ("default",),
}


class Assertions:
    """Those that the top level of a file declares."""

    def __init__(self, body: list[Statement]) -> None:
        self._bindings: set[Binding] = set()
        for each in body:
            statement = each.declaration if isinstance(each, tree.Export) else each
            if isinstance(statement, tree.Import):
                for item in statement.specifiers:
                    self._note(item.local, _is_exported(statement.source.value, item.outer.value))
            elif isinstance(statement, tree.FunctionDeclaration):
                self._note(statement.function.name, _throws_unless(statement.function))
            elif isinstance(statement, tree.Declaration):
                for declarator in statement.declarators:
                    self._note_declarator(declarator.target, declarator.value)

    def names(self) -> list[str]:
        return sorted([each.name for each in self._bindings])

    def condition_of(self, call: tree.Call) -> Expression | None:
        callee = call.callee
        if isinstance(callee, tree.Member) and callee.name == "ok":
            callee = callee.target
        if not (isinstance(callee, Name) and callee.binding in self._bindings and call.arguments):
            return None
        return None if isinstance(call.arguments[0], tree.Spread) else call.arguments[0]

    def _note(self, name: Expression | None, asserts: bool) -> None:
        if asserts and isinstance(name, Name) and name.binding is not None and not name.binding.reassigned:
            self._bindings.add(name.binding)

    def _note_declarator(self, target: Expression, value: Expression | None) -> None:
        if isinstance(value, tree.Function):
            self._note(target, _throws_unless(value))
            return
        source = required_by(value.target if isinstance(value, tree.Member) else value)
        if source is None:
            return
        self._note(target, _is_exported(source.value, value.name if isinstance(value, tree.Member) else "*"))
        for item in target.properties if isinstance(target, tree.ObjectPattern) else []:
            if isinstance(item.key, tree.Literal):
                self._note(item.value, _is_exported(source.value, item.key.value))


def _is_exported(specifier: str, name: str) -> bool:
    return ("default" if name == "*" else name) in _LIBRARIES.get(specifier.removeprefix("node:"), ())


def _throws_unless(function: tree.Function) -> bool:
    first = function.body[0] if function.body else None
    if not isinstance(first, tree.If) or not function.parameters or function.is_async:
        return False
    test, parameter, then = first.test, function.parameters[0], first.then
    if not (isinstance(test, tree.Unary) and test.operator == "!" and isinstance(test.operand, Name)):
        return False
    last = then.body[-1] if isinstance(then, tree.Block) and then.body else then
    is_of_parameter = isinstance(parameter, Name) and test.operand.binding is parameter.binding
    return is_of_parameter and isinstance(last, tree.Throw)
