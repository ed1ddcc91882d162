"""AMD's `define(["./a"], function (a) {…})` and `require([…], function (…) {…})`.

The factory is called with its dependencies as imports, and what it returns is what its file exports.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.base.identifiers import AMD_SCHEME
from analysis.ir.constraints import Entry, MakeObject
from analysis.ir.templates import Variable
from analysis.syntax import tree
from analysis.syntax.tree import Binding, Expression, Literal, Name

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering

# The `require` of RequireJS and of webpack has these, and Node's, whose typings it gets, has not.
_HELPERS: Final = ("config", "toUrl", "defined", "specified", "undef", "context", "ensure", "resolveWeak")
_IMPLIED: Final = ("require", "exports", "module")  # what a factory without a list is given


class Amd:
    """One for a file."""

    def __init__(self) -> None:
        self._requires: set[Binding] = set()  # the parameters that are given the loader's `require`

    def call(self, lowering: FunctionLowering, node: tree.Call) -> int:
        """The result's register, or -1 if it is no call of the loader."""
        callee, arguments = node.callee, node.arguments
        if _is_helper(callee):
            return lowering.calls.unfollowed(node)
        if not isinstance(callee, Name) or not arguments or node.is_new:
            return -1
        is_given = callee.binding in self._requires
        first = arguments[0]
        if is_given and len(arguments) == 1 and isinstance(first, Literal):
            return _dependency(lowering, first)
        if is_given or (callee.binding is None and callee.name in ("require", "requirejs")):
            if len(arguments) > 1 and _is_list(first) and isinstance(arguments[1], tree.Function):
                self._run(lowering, callee, first, arguments[1])
                return lowering.calls.hand_over([lowering.expressions.value(e) for e in arguments[2:]], node)
            if len(arguments) > 1 or isinstance(first, tree.ArrayLiteral):
                return lowering.calls.unfollowed(node)
        elif callee.binding is None and callee.name == "define" and _is_whole_module(lowering):
            lowering.template.module.amd_name = first.value if isinstance(first, Literal) else ""
            return self._define(lowering, node, arguments[1:] if isinstance(first, Literal) else arguments)
        return -1

    def _define(self, lowering: FunctionLowering, node: tree.Call, arguments: list[Expression]) -> int:
        listed = arguments[0] if len(arguments) == 2 else None
        last = arguments[-1] if len(arguments) == 1 or _is_list(listed) else None
        if isinstance(last, tree.Function):
            exported = self._run(lowering, node.callee, listed, last)
        elif isinstance(last, tree.ObjectLiteral) and listed is None:
            exported = lowering.expressions.value(last)
        else:
            return -1
        place = lowering.builder.place(node.callee.start, node.callee.end)
        lowering.template.module.exports["module.exports"] = Variable(exported, place)
        return lowering.calls.hand_over([exported], node.callee)

    def _run(
        self,
        lowering: FunctionLowering,
        callee: Expression,
        listed: Expression | None,
        factory: tree.Function,
    ) -> int:
        """Returns the register of the module that the factory makes."""
        builder = lowering.builder
        lowering.expressions.value(callee)
        items = listed.items if isinstance(listed, tree.ArrayLiteral) else []
        ids = [each for each in items if isinstance(each, Literal)]
        if listed is None:
            ids = [
                Literal(callee.start, callee.end, "string", name)
                for name in _IMPLIED[: len(factory.parameters)]
            ]
        names = [each.value for each in ids]
        given = {"require": builder.constant("unknown", callee)}
        if "exports" in names or "module" in names:
            given["exports"] = builder.emit(MakeObject(builder.register(), []), callee)
            entry = Entry("value", "exports", given["exports"], builder.place(callee.start, callee.start))
            rest = Entry("spread", "", given["require"], entry.place)
            given["module"] = builder.emit(MakeObject(builder.register(), [rest, entry]), callee)
        for index, parameter in enumerate(factory.parameters[: len(names)]):
            if names[index] == "require" and isinstance(parameter, Name) and parameter.binding is not None:
                self._requires.add(parameter.binding)
        registers = [
            given[each.value] if each.value in given else _dependency(lowering, each) for each in ids
        ]
        lowering.callbacks.add(factory)
        call = lowering.calls.later(lowering.expressions.value(factory), registers, callee)
        call.receiver, call.argument_spans = given["require"], [(each.start, each.end) for each in ids]
        if "module" not in given or any(isinstance(each, tree.Return) for each in factory.body):
            return call.result
        return lowering.members.implied(given["module"], "exports", callee)


def _is_helper(callee: Expression) -> bool:
    owner = callee.target if isinstance(callee, tree.Member) and callee.name in _HELPERS else None
    return isinstance(owner, Name) and owner.name == "require" and owner.binding is None


def _is_list(node: Expression | None) -> bool:
    items = node.items if isinstance(node, tree.ArrayLiteral) else [None]
    return all(isinstance(each, Literal) and each.kind == "string" for each in items)


def _is_whole_module(lowering: FunctionLowering) -> bool:
    """The `define` of a UMD wrapper is under a test, and a bundle has many."""
    module = lowering.template.module
    is_plain = lowering.parent is None and lowering.is_unconditional()
    return is_plain and not module.is_es_module and not module.exports


def _dependency(lowering: FunctionLowering, name: Literal) -> int:
    is_relative = name.value.startswith(("./", "../"))
    specifier = name if is_relative else Literal(name.start, name.end, "string", AMD_SCHEME + name.value)
    constraint = lowering.calls.new_import(specifier, "*", True)
    constraint.is_optional = True  # the loader may be configured to find it elsewhere
    return lowering.builder.emit(constraint, name)
