import re
from collections.abc import Iterator
from typing import Final

from analysis.ir.constraints import Import
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.syntax import tree
from analysis.syntax.walk import path_to

EXPLANATION: Final = """
An import or a `require` names a file that is not there.

Specifiers are resolved as Node does it, and failing that as bundlers do. A package that is merely not
installed, a Git submodule that is not checked out, an alias that Weir can't know and a file that is not built
yet are only hints. A `require` inside `try` is taken to be optional, and so is one of a file that the code
has first looked for by name, as with `fs.existsSync`. A missing component, and a file that a page imports,
are warnings.

Node's `import` needs a file's whole name: `"./totals.js"`, not `"./totals"`. That is reported only in an ES
module that a shebang or a script of `package.json` gives to Node, in a package with no sign of a bundler, a
test runner or a loader.

Reported:

```js
import { total } from "./totals.js";
```

Accepted:

```js
import { join } from "node:path";
```
"""


def check(context: Context) -> Iterator[Finding]:
    one_per_specifier = {each.specifier_start: each for each in context.module.imports}
    for constraint in one_per_specifier.values():
        reason, is_mistake = context.project.import_problem(constraint.specifier, constraint.is_require)
        if reason and not constraint.is_optional and not _is_looked_for(context, constraint):
            finding = Finding(context.span(constraint.specifier_start, constraint.specifier_end), reason)
            # A server may serve any folder under a page, and a plugin may make a component.
            is_in_page = context.program.layout is not None and not context.program.framework
            is_sure = not is_in_page and not constraint.specifier.endswith((".vue", ".svelte"))
            finding.at_most = "hint" if not is_mistake else "error" if is_sure else "warning"
            yield finding


def _is_looked_for(context: Context, constraint: Import) -> bool:
    """`if (exists(join(dir, "local.json"))) require("./local.json")`: an earlier string names the file."""
    program, start = context.program, constraint.specifier_start
    name = constraint.specifier.rstrip("/").rpartition("/")[2]
    around = path_to(program, start)
    if not name.strip(".") or any(isinstance(node, (tree.Import, tree.ExportList)) for node in around):
        return False
    tests = [node.test for node in around if isinstance(node, (tree.If, tree.Conditional))]
    tests += [node.left for node in around if isinstance(node, tree.Binary)]
    passed_over = [tree.Node(each.specifier_start, each.specifier_end) for each in context.module.imports]
    passed_over.extend(program.comments)
    mentions = re.compile(rf"""["'`/]{re.escape(name)}(\.(?:[cm]?js|json|node))?["'`]""")
    for mention in mentions.finditer(program.text, 0, start):
        offset = mention.start() + 1
        # A bare word, as in `app.get("routes")`, names a file only in the test that guards the `require`.
        is_file = bool(mention[1]) or "." in name or any(_holds(test, offset) for test in tests)
        if is_file and not any(_holds(node, offset) for node in passed_over):
            return True
    return False


def _holds(node: tree.Node, offset: int) -> bool:
    return node.start <= offset < node.end


RULE: Final[Rule] = Rule("unresolved-import", "error", check, EXPLANATION)
