from collections.abc import Iterator
from typing import Final

from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.spelling import nearest
from analysis.syntax.tree import Name

EXPLANATION: Final = """
A name is used that nothing declares.

The file's host, its test runner, other scripts of its package and ambient `.d.ts` files all count as
declaring names. For any other global, add it to `globals` in `weir.json` or to a `/* global name */`
comment. A name that is used three times or more is only a warning, given once. In a plain script, a
capitalised name may be a library's, and is a warning too.

Reported:

```js
const total = 3;
console.log(totl);
```

Accepted:

```js
const total = 3;
console.log(total);
```
"""


_IMPLICIT: Final = ("", "undefined", "arguments")  # the empty name stands for one that is still to be typed
_MOST_SLIPS: Final = 2  # nobody makes the same slip three times


def check(context: Context) -> Iterator[Finding]:
    occurrences: dict[str, list[Name]] = {}
    for node in context.program.free_names:
        occurrences.setdefault(node.name, []).append(node)
    for name, nodes in occurrences.items():
        if not _may_exist(context, name):
            yield from _findings(context, name, nodes)


def _may_exist(context: Context, name: str) -> bool:
    module, surroundings = context.module, context.surroundings
    if name in _IMPLICIT or name in module.probed_globals or name in module.defined_globals:
        return True
    return surroundings.supplies(name) or surroundings.may_supply(name)


def _findings(context: Context, name: str, nodes: list[Name]) -> Iterator[Finding]:
    in_scope = _names_at(context, nodes[0].start)
    meant = nearest(name, in_scope) or nearest(name, context.surroundings.global_names())
    is_habit = len(nodes) > _MOST_SLIPS
    looks_like_library = context.module.is_script and not meant and name[0].isupper()
    for node in nodes[:1] if is_habit else nodes:
        finding = Finding(context.span(node.start, node.end), f"'{name}' is not defined")
        finding.at_most = "warning" if is_habit or looks_like_library else "error"
        yield finding.suggesting(meant, context.program)


def _names_at(context: Context, offset: int) -> list[str]:
    scopes = [scope for scope in context.program.scopes if scope.start <= offset <= scope.end]
    return [name for scope in scopes for name in scope.bindings]


RULE: Final[Rule] = Rule("undefined-name", "error", check, EXPLANATION)
