"""Quick fixes that add an operator. None is offered where the code could not take it."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Action, Edit, Span
from analysis.base.patterns import lazy_pattern
from analysis.syntax import tree
from analysis.syntax.walk import path_to

_ONWARD: Final = lazy_pattern(r"[\s)]*[.\[(]")  # from an expression to what reads or calls it
_PROMISE_METHODS: Final = ("then", "catch", "finally")
_STATIC: Final = lazy_pattern(r"(?:static\s+(?!\())?")


def use_optional_chain(program: tree.Program, span: Span) -> Action | None:
    path = _path_to_expression(program, span)
    onward = _ONWARD.match(program.text, span.end)
    if not path or onward is None:
        return None
    if not _is_continued(path[-1], path[-2]) or not _may_be_skipped(program, path):
        return None
    at = Span(span.path, onward.end() - 1, onward.end() - 1)
    return Action("Use '?.'", (Edit(at, "?" if onward[0].endswith(".") else "?."),))


def add_await(program: tree.Program, span: Span) -> Action | None:
    """A constant that only holds the promise gets the value instead, which mends all its uses."""
    path = _path_to_expression(program, span)
    if not path:
        return None
    initial = _path_to_initial_value(program, path)
    is_sure = _is_only_read_from(program, path[-1]) if initial else isinstance(path[-1], tree.Call)
    path = initial or path
    node, function = path[-1], _function_around(path)
    if function is not program.module and node.start < function.parameters_end:
        return None
    awaited = "await " + program.text[node.start : node.end]
    if _is_continued(node, path[-2]) or (isinstance(path[-2], tree.Binary) and path[-2].operator == "**"):
        awaited = f"{';' if _would_join_previous(program, path) else ''}({awaited})"
    edit = Edit(Span(span.path, node.start, node.end), awaited)
    if function.is_async or (function is program.module and program.is_es_module):
        # At the top level it would make the module wait, which `require` refuses.
        return Action("Add 'await'", (edit,), is_sure and function is not program.module)
    if not _may_be_async(path, function):
        return None
    static = _STATIC.match(program.text, function.start)
    head = function.start if static is None else static.end()
    marker = Edit(Span(span.path, head, head), "async ")
    return Action("Add 'await', and make the function async", (marker, edit))


def add_new(program: tree.Program, span: Span, is_always_class: bool) -> Action | None:
    """Not where the class is only passed on, nor in `Box?.()`."""
    path = _path_to_expression(program, span)
    call = path[-2] if path else None
    if not isinstance(call, tree.Call) or call.callee is not path[-1] or call.optional:
        return None
    callee = program.text[span.start : span.end]
    if "?." in callee:
        return None
    edit = Edit(span, f"new ({callee})" if "(" in callee else f"new {callee}")
    return Action("Add 'new'", (edit,), is_always_class and program.text.startswith("(", span.end))


def _is_only_read_from(program: tree.Program, node: tree.Node) -> bool:
    """Does no use of the variable want the promise itself, as `pending.push(task)` may?"""
    binding = node.binding if isinstance(node, tree.Name) else None
    if binding is None:
        return False
    uses = [use for use in binding.references if use is not binding.declaration]
    return all(isinstance(path_to(program, use.start)[-2], (tree.Member, tree.If)) for use in uses)


def _path_to_expression(program: tree.Program, span: Span) -> list[tree.Node]:
    """Empty if the span is no expression."""
    path = path_to(program, span.start)
    while path and not (isinstance(path[-1], tree.Expression) and path[-1].end == span.end):
        path.pop()
    return path if len(path) > 1 and path[-1].start == span.start else []


def _is_continued(node: tree.Node, parent: tree.Node) -> bool:
    """Does the parent read from the node, or call it?"""
    if isinstance(parent, (tree.Member, tree.Index)):
        return parent.target is node
    return isinstance(parent, tree.Call) and parent.callee is node


def _may_be_skipped(program: tree.Program, path: list[tree.Node]) -> bool:
    """An optional chain can't be assigned to, follow `new`, or tag a template or an element."""
    at = len(path) - 1
    while _is_continued(path[at], path[at - 1]):
        at -= 1
        link = path[at]
        if isinstance(link, tree.Call) and (link.is_new or program.text[link.end - 1] == "`"):
            return False
    chain, user = path[at], path[at - 1]
    if isinstance(user, (tree.Assignment, tree.ForEach, tree.Defaulted)):
        return user.target is not chain
    if isinstance(user, tree.Unary):
        return user.operator not in ("++", "--")
    if isinstance(user, tree.JsxElement):
        return user.component is not chain
    whole = path[at - 2] if isinstance(user, (tree.Property, tree.Spread)) else user
    return not isinstance(whole, (tree.ArrayPattern, tree.ObjectPattern))


def _path_to_initial_value(program: tree.Program, path: list[tree.Node]) -> list[tree.Node]:
    """To the call that gives a constant of the same function its promise, unless that is used as one."""
    node = path[-1]
    binding = node.binding if isinstance(node, tree.Name) else None
    if binding is None or binding.reassigned or binding.owner is not _function_around(path):
        return []
    for use in binding.references:
        user = path_to(program, use.start)[-2]
        if isinstance(user, tree.Member) and user.name in _PROMISE_METHODS:
            return []
    declaration = path_to(program, binding.declaration.start)[:-1]
    declarator = declaration[-1]
    value = declarator.value if isinstance(declarator, tree.Declarator) else None
    return [*declaration, value] if isinstance(value, tree.Call) else []


def _function_around(path: list[tree.Node]) -> tree.Function:
    return [node for node in path[:-1] if isinstance(node, tree.Function)][-1]


def _may_be_async(path: list[tree.Node], function: tree.Function) -> bool:
    if function.kind not in ("function", "arrow", "method") or function.is_generator:
        return False
    holder = path[path.index(function) - 1]
    return not (isinstance(holder, tree.Property) and holder.kind in ("get", "set"))


def _would_join_previous(program: tree.Program, path: list[tree.Node]) -> bool:
    """After a statement with no semicolon, a parenthesis would make a call of it."""
    at = [at for at, node in enumerate(path) if isinstance(node, tree.Statement)][-1]
    statement, holder = path[at], path[at - 1]
    if statement.start != path[-1].start or not isinstance(holder, (tree.Block, tree.Function, tree.Case)):
        return False
    earlier = [each for each in holder.body if each.end <= statement.start]
    return len(earlier) > 0 and program.text[earlier[-1].end - 1] != ";"
