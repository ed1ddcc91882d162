"""Proposed syntax that Babel's plugins compile, disguised as something that the grammar accepts.

The converter sees through each disguise, as it takes spellings from the user's text.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.draft import LETTER, Edit, insert, overwrite
from analysis.syntax.repair.scene import Scene, ends_operand

_BIND: Final = lazy_pattern(r"::[A-Za-z_$]")
_DEFAULT_FROM: Final = lazy_pattern(r"""[\w$]+\s+from\s*["']""")


def bridges(scene: Scene) -> Iterator[Edit]:
    last, rejected, text = scene.last, scene.next, scene.text
    if _BIND.match(text, rejected.start):  # `::this.save` as `+ this.save`, and `list::map` as `list.Zmap`
        yield overwrite(rejected.start, "." + LETTER if ends_operand(last) else "+ ")
    elif _BIND.match(text, last.start):  # `list:` has been taken for a label
        yield overwrite(last.start, "." + LETTER)
    latest = [*scene.tokens[-3:], rejected]
    for index in range(len(latest) - 1):  # `export Menu from "./Menu"` as `export * as Menu from "./Menu"`
        name = latest[index + 1]
        if scene.spelling(latest[index]) == "export" and _DEFAULT_FROM.match(text, name.start):
            yield insert(name.start, "* as ")
