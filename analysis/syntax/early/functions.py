"""Early errors in a function's parameters, and in what only some functions may contain."""

from __future__ import annotations

from analysis.syntax import tree
from analysis.syntax.early.log import ErrorLog
from analysis.syntax.scopes import Frame


def strict_directive(text: str, function: tree.Function) -> tree.Literal | None:
    """Its `"use strict"`. With parentheses, backticks or an escape, that is only a string."""
    for statement in function.body:
        directive = statement.expression if isinstance(statement, tree.ExpressionStatement) else None
        if not isinstance(directive, tree.Literal) or not text.startswith(("'", '"'), statement.start):
            break
        if text[directive.start + 1 : directive.end - 1] == "use strict":
            return directive
    return None


def parameters(log: ErrorLog, frame: Frame, directive: tree.Literal | None, is_simple: bool) -> None:
    if directive is not None and not is_simple:
        message = '`"use strict"` can\'t be used where a parameter has a default, a pattern or `...`.'
        log.error(directive.start, directive.end, message)
    for name in frame.repeated_parameters:
        message = f"There is already a parameter named `{name.name}`."
        if is_simple and frame.function.kind == "function":
            log.if_strict(name.start, name.end, message)
        else:
            log.error(name.start, name.end, message)


def awaiting(log: ErrorLog, node: tree.Await, frame: Frame) -> None:
    function, start, end = frame.function, node.start, node.start + len("await")
    could_be_name = _could_be_name(log.text, end, node)
    if function.kind == "module":
        if not could_be_name:
            log.if_commonjs(start, end, "In CommonJS, `await` can only be used in an `async` function.")
    elif not function.is_async:
        message = "`await` can only be used in an `async` function."
        if could_be_name:
            log.if_module(start, end, message)
        else:
            log.error(start, end, message)
    elif start < function.parameters_end and _is_in_parameters(start, function):
        log.error(start, end, "`await` can't be used in a parameter.")


def awaiting_loop(log: ErrorLog, node: tree.ForEach, function: tree.Function) -> None:
    start, end = node.start, max(log.text.find("await", node.start, node.end), node.start) + len("await")
    if function.kind == "module":
        log.if_commonjs(start, end, "In CommonJS, `for await` can only be used in an `async` function.")
    elif not function.is_async:
        log.error(start, end, "`for await` can only be used in an `async` function.")


def yielding(log: ErrorLog, node: tree.Yield, frame: Frame) -> None:
    function, start, end = frame.function, node.start, node.start + len("yield")
    is_in_parameters = _is_in_parameters(start, function)
    if is_in_parameters and function.kind == "arrow" and frame.parent is not None:
        function = frame.parent.function
    if not function.is_generator:
        message = "`yield` can only be used in a generator (`function*`)."
        if _could_be_name(log.text, end, node):
            log.if_strict(start, end, message)
        else:
            log.error(start, end, message)
    elif is_in_parameters:
        log.error(start, end, "`yield` can't be used in a parameter.")


def _is_in_parameters(offset: int, function: tree.Function) -> bool:
    return len(function.parameters) > 0 and function.parameters[0].start <= offset < function.parameters_end


def _could_be_name(text: str, end: int, node: tree.Node) -> bool:
    """In a script, `await (x)` may call a function of that name."""
    rest = text[end : node.end].lstrip(" \t")
    return not rest or rest[0] in "([`+-*/<\r\n"


def super_use(log: ErrorLog, node: tree.Super, frame: Frame) -> None:
    owner = frame.without_arrows()
    kind = owner.function.kind
    if node.is_called and kind != "constructor":
        log.error(node.start, node.end, "`super()` can only be called in a constructor.")
    elif node.is_called and not owner.has_base:
        log.error(node.start, node.end, "`super()` can only be called in a class that has `extends`.")
    elif kind == "function" or kind == "module":
        log.error(node.start, node.end, "`super` can only be used in a method or a class.")


def new_target(log: ErrorLog, node: tree.Opaque, frame: Frame) -> None:
    """Node wraps a CommonJS file in a function, which allows this and `return` at its top level."""
    if frame.without_arrows().function.kind == "module":
        log.if_module(node.start, node.end, "`new.target` can only be used in a function.")


def top_level_return(log: ErrorLog, node: tree.Return) -> None:
    message = "In an ES module, `return` can only be used in a function."
    log.if_module(node.start, min(node.start + len("return"), node.end), message)
