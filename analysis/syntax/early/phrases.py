"""Early errors that show only in the concrete tree, which still has parentheses, commas and line ends."""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.draft import skip_trivia
from analysis.syntax.early.log import ErrorLog
from analysis.syntax.parts import Part

_LINE_END: Final = lazy_pattern("[\n\r\u2028\u2029]")
_LOOSEST: Final = frozenset({"arrow_function", "assignment_expression", "augmented_assignment_expression"})
_DECLARATIONS: Final = frozenset(
    {
        "lexical_declaration",
        "using_declaration",
        "class_declaration",
        "function_declaration",
        "generator_function_declaration",
    }
)
_DEFINITIONS: Final = ("function_expression", "generator_function", "class_expression")


def binary(log: ErrorLog, part: Part) -> None:
    left, operator, right = part.parts[0], part.parts[1], part.parts[2]
    operand(log, right)
    if operator.kind == "**":
        if left.kind == "unary_expression" or left.kind == "await_expression":
            message = f"`{left.parts[0].kind}` before `**` needs parentheses to show which comes first."
            log.error(left.start, left.end, message)
    elif _is_logical(operator):
        _mixed(log, operator, left)
        _mixed(log, operator, right)


def _is_logical(operator: Part) -> bool:
    return operator.kind == "&&" or operator.kind == "||" or operator.kind == "??"


def _mixed(log: ErrorLog, operator: Part, side: Part) -> None:
    if side.kind != "binary_expression":
        return
    inner = side.parts[1]
    if _is_logical(inner) and (inner.kind == "??") != (operator.kind == "??"):
        other = operator if inner.kind == "??" else inner
        log.error(other.start, other.end, f"`??` and `{other.kind}` can't be mixed without parentheses.")


def operand(log: ErrorLog, part: Part) -> None:
    """What follows an operator, as in `a && b = c` or `f || () => {}`."""
    if part.kind in _LOOSEST:
        what = "An arrow function" if part.kind == "arrow_function" else "An assignment"
        sign = part.parts[-2]
        log.error(sign.start, sign.end, f"{what} needs parentheses around it after an operator.")


def arrow(log: ErrorLog, head: Part, sign: Part) -> None:
    # Between the two, a Flow type may take several lines.
    if _LINE_END.search(log.text, head.end, sign.start) and skip_trivia(log.text, head.end) == sign.start:
        log.error(sign.start, sign.end, "`=>` must be on the same line as its parameters.")


def used_arrow(log: ErrorLog, function: Part, use: Part) -> None:
    """`() => {}()`. After a line end, the `(` starts a new statement."""
    if not _LINE_END.search(log.text, function.end, use.start):
        log.error(use.start, use.end, "An arrow function needs parentheses around it to be used here.")


def throw(log: ErrorLog, keyword: Part, value: Part) -> None:
    if _LINE_END.search(log.text, keyword.end, value.start):
        log.error(keyword.start, keyword.end, "`throw` needs its value on the same line.")


def rest(log: ErrorLog, owner: Part) -> None:
    """In a list of parameters or a pattern."""
    parts = owner.parts
    for i in range(1, len(parts) - 2):
        if parts[i].kind == "rest_pattern":
            message = "A rest element must come last, with no comma after it."
            log.error(parts[i].start, parts[i].end, message)
            return


def commas(log: ErrorLog, owner: Part) -> None:
    """Only an array can have holes: not `{ a,, b }`."""
    parts = owner.parts
    for i in range(1, len(parts) - 1):
        if parts[i].kind == "," and (i == 1 or parts[i - 1].kind == ","):
            log.error(parts[i].start, parts[i].end, "`,` is not expected here.")
            return


def body(log: ErrorLog, owner: Part, part: Part) -> None:
    """A statement that stands without braces after `if`, a loop, `with` or a label."""
    inner = part
    while inner.kind == "labeled_statement" and owner.kind != "labeled_statement":
        inner = inner.parts[2]
    if inner.kind not in _DECLARATIONS:
        return
    keyword = inner.parts[0]
    is_plain_function = inner.kind == "function_declaration" and keyword.kind == "function"
    if is_plain_function and inner is part and owner.kind in ("if_statement", "labeled_statement"):  # Annex B
        message = "In strict code, a function that is declared here needs braces around it."
        log.if_strict(keyword.start, keyword.end, message)
    else:
        log.error(keyword.start, keyword.end, "A declaration here needs braces around it.")


def statement_start(log: ErrorLog, statement: Part) -> None:
    """`function` and `class` start a declaration, which has a name and is no value."""
    if not log.text.startswith(("function", "class", "async"), statement.start):
        return
    outer, first = statement, statement.parts[0]
    while first.parts and first.kind not in _DEFINITIONS:
        outer, first = first, first.parts[0]
    if not first.parts:
        return
    keyword = first.find("function") or first.parts[0]
    use = outer.parts[1] if len(outer.parts) > 1 else outer
    if use.kind == "." or (first.find("identifier") is None and use.kind == "arguments"):
        message = f"This {keyword.kind} needs parentheses around it to be used as a value."
        log.error(keyword.start, keyword.end, message)
    elif first.find("identifier") is None:
        log.error(keyword.start, keyword.end, f"This {keyword.kind} needs a name.")


def for_each(log: ErrorLog, part: Part) -> None:
    sign, awaits = part.find("="), part.parts[1].kind == "await"
    is_in = part.find("in") is not None
    if awaits and is_in:
        log.error(part.start, part.parts[1].end, "`for await` takes `of`, not `in`.")
    if sign is not None:
        message = f"The variable of `for…{'in' if is_in else 'of'}` can't be given a value."
        if is_in and part.parts[2].kind == "var" and part.parts[3].kind == "identifier":  # Annex B
            log.if_strict(sign.start, sign.end, message)
        else:
            log.error(sign.start, sign.end, message)
