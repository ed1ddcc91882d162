from collections.abc import Iterator
from typing import Final

from analysis.rules.context import Context
from analysis.rules.rule import Finding, Rule
from analysis.spelling import nearest
from analysis.syntax.tree import Name

EXPLANATION: Final = """
A name is used that nothing declares.

The file's host, its test runner, other scripts of its package and ambient `.d.ts` files all count as
declaring names. For any other global, add it to `globals` in `weir.json` or to a `/* global name */`
comment. In a plain script, a name that looks like a library's is only a warning, given once.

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


def check(context: Context) -> Iterator[Finding]:
    module, surroundings = context.module, context.surroundings
    occurrences: dict[str, list[Name]] = {}
    for node in context.program.free_names:
        occurrences.setdefault(node.name, []).append(node)
    for name, nodes in occurrences.items():
        if (
            name in ("", "undefined", "arguments")
            or name in module.probed_globals
            or name in module.defined_globals
        ):
            continue
        if surroundings.supplies(name) or surroundings.may_supply(name):
            continue
        meant = nearest(name, _names_at(context, nodes[0].start)) or nearest(
            name, surroundings.global_names()
        )
        is_habit = len(nodes) > 2  # nobody makes the same slip three times
        for node in nodes[:1] if is_habit else nodes:
            finding = Finding(context.span(node.start, node.end), f"'{name}' is not defined")
            if is_habit or (module.is_script and not meant and name[0].isupper()):
                finding.at_most = "warning"
            yield finding.suggesting(meant)


def _names_at(context: Context, offset: int) -> list[str]:
    return [
        name
        for scope in context.program.scopes
        if scope.start <= offset <= scope.end
        for name in scope.bindings
    ]


RULE: Final[Rule] = Rule("undefined-name", "error", check, EXPLANATION)
