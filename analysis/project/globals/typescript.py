"""What a package's TypeScript adds to the globals and the built-ins. It is read off the text."""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern

_ON_GLOBAL_OBJECT: Final = lazy_pattern(
    r"\b(?:window|globalThis|global|self)(?: as \w+\))?\.([\w$]+)\s*(?:\?\?|\|\|)?=(?![=>])"
)
_DECLARED: Final = lazy_pattern(r"(?m)^\s+(?:var|let|const|function) ([\w$]+)")
_ON_BUILTIN: Final = lazy_pattern(r"(?m)^\s*[A-Z]\w*(?:\.prototype)?\.([\w$]+)\s*=(?![=>])")
_DECLARE_GLOBAL: Final = "\ndeclare global {"


def globals_in(text: str) -> list[str]:
    """`window.cart = cart`, and `declare global { var cart: Cart }`."""
    blocks = [each.partition("\n}")[0] for each in f"\n{text}".split(_DECLARE_GLOBAL)[1:]]
    return _ON_GLOBAL_OBJECT.findall(text) + [name for block in blocks for name in _DECLARED.findall(block)]


def extensions_in(text: str) -> list[str]:
    """`JSON.safeParse = safeParse`."""
    return list(_ON_BUILTIN.findall(text))
