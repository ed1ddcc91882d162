from collections.abc import Iterator
from typing import Final

from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.syntax.tree import SyntaxFault

EXPLANATION: Final = """
The file is not valid JavaScript.

Weir repairs what it can, so hovers, completion and the other rules keep working around the mistake.

This includes the early errors for which an engine refuses to load a file, such as a repeated parameter,
`a ?? b || c` or an invalid regular expression. Some depend on the kind of file:

- An ES module can't have a top-level `return`, or what strict code forbids, such as `0755` or `with`. A file
  is one if it has `import` or `export`, is named `.mjs`, or runs in Node under `"type": "module"`.
- CommonJS can't have `import`, `export`, `import.meta` or a top-level `await`, and the first is reported. A
  file is CommonJS if it is named `.cjs`, or runs in Node under `"type": "commonjs"` with no bundler.

Two proposals that Babel's plugins compile are accepted in a package that depends on Babel: `::this.save`, and
`export Menu from "./Menu"`.

Reported:

```js
const total = (1 + 2;
```

Accepted:

```js
const total = (1 + 2);
```
"""


def check(context: Context) -> Iterator[Finding]:
    program = context.program
    proposals = program.proposals if program.proposals and not context.project.has_babel() else []
    for fault in program.faults + _of_module_system(context) + proposals:
        yield Finding(context.span(fault.start, fault.end), fault.message)


def _of_module_system(context: Context) -> list[SyntaxFault]:
    program, project = context.program, context.project
    if program.commonjs_faults and project.loads_as_commonjs():
        return program.commonjs_faults
    return program.module_faults if program.module_faults and project.loads_as_es_module() else []


RULE: Final[Rule] = Rule("syntax-error", "error", check, EXPLANATION)
