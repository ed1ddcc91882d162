"""Words that can't be the name of a variable or a label, everywhere or in some code."""

from __future__ import annotations

from typing import Final

from analysis.syntax import tree
from analysis.syntax.draft import skip_trivia
from analysis.syntax.early.log import ErrorLog
from analysis.syntax.scopes import Frame

_RESERVED: Final = frozenset(
    {
        "break", "case", "catch", "class", "const", "continue", "debugger", "default", "delete", "do", "else",
        "enum", "export", "extends", "false", "finally", "for", "function", "if", "import", "in",
        "instanceof", "new", "null", "return", "super", "switch", "this", "throw", "true", "try", "typeof",
        "var", "void", "while", "with",
    }
)  # fmt: skip
_RESERVED_IF_STRICT: Final = frozenset(
    {"implements", "interface", "let", "package", "private", "protected", "public", "static", "yield"}
)
RESTRICTED: Final[frozenset[str]] = _RESERVED | _RESERVED_IF_STRICT | {"await", "eval", "arguments"}


def restricted(log: ErrorLog, name: tree.Name, use: str, frame: Frame) -> None:
    """A word in RESTRICTED. `use` is `read`, `write`, `label`, or the kind of variable that it declares."""
    word, start, end, function = name.name, name.start, name.end, frame.function
    if word in _RESERVED:
        log.error(start, end, f"`{word}` is a reserved word, and can't be used as a name.")
    elif word == "eval" or word == "arguments":
        if use != "read" and use != "label":
            log.if_strict(start, end, f"`{word}` can't be declared or assigned to in strict code.")
        elif use == "read" and word == "arguments" and frame.without_arrows().function.kind == "initializer":
            log.error(start, end, "`arguments` can't be used in a field's value or a static block.")
    elif word == "await":
        _await(log, name, use, function)
    elif word == "yield" and function.is_generator:
        if use != "read" or log.text.startswith(".", end):
            log.error(start, end, "`yield` can't be used as a name in a generator.")
    elif word == "let" and (use == "let" or use == "const"):
        log.error(start, end, f"`let` can't be the name of a `{use}` variable.")
    else:
        log.if_strict(start, end, f"`{word}` is a reserved word in strict code, and can't be used as a name.")


def _await(log: ErrorLog, name: tree.Name, use: str, function: tree.Function) -> None:
    if use == "read":
        following = skip_trivia(log.text, name.end)
        if log.text[following : following + 1] not in ";,.)]}":  # the grammar misreads `await /a/.test(b)`
            return
        if function.is_async:
            log.error(name.start, name.end, "A value is missing after `await`.")
            return
    if function.is_async:
        log.error(name.start, name.end, "`await` can't be used as a name in an `async` function.")
    else:
        log.if_module(name.start, name.end, "`await` can't be used as a name in an ES module.")
