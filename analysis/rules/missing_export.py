from collections.abc import Iterator
from typing import Final

from analysis.declarations import names
from analysis.declarations.model import Namespace
from analysis.inference.constraints import Import
from analysis.inference.rows import MISSING
from analysis.inference.templates import Module
from analysis.inference.values import Obj
from analysis.rules.context import Context
from analysis.rules.rule import Finding, Rule
from analysis.spelling import nearest

EXPLANATION: Final = """
A name is imported that its module does not export.

Re-exports are followed. A CommonJS module can add exports in ways that Weir does not see, and typings
can lag behind their package, so for those there must be more evidence, such as a likely misspelling.

Reported:

```js
import { readFileSinc } from "node:fs";
```

Accepted:

```js
import { readFileSync } from "node:fs";
```
"""


def check(context: Context) -> Iterator[Finding]:
    for constraint in context.module.imports:
        name = constraint.name
        exported = None if name == "*" else _exports_without(context, constraint)
        if exported is not None:
            missing = "no default export" if name == "default" else f"no export '{name}'"
            finding = Finding(
                context.span(constraint.start, constraint.end), f"'{constraint.specifier}' has {missing}"
            )
            yield finding.suggesting(nearest(name, exported))


def _exports_without(context: Context, constraint: Import) -> list[str] | None:
    """The module's exports, if the imported name is surely not one of them."""
    solver, name = context.solver, constraint.name
    target = solver.world.resolve(constraint.specifier, context.module, constraint.is_require)
    if isinstance(target, Namespace):
        if name == "default" or names.export_of(target, name) is not None:
            return None
        holders = solver.declared.module_value(target, constraint.specifier).values
        exported = [
            each for holder in holders if isinstance(holder, Obj) for each in solver.rows.names(holder)
        ]
        return exported if name not in exported and nearest(name, exported) else None
    if not isinstance(target, Module) or target.is_script or target.has_faults:
        return None
    if target.is_es_module:
        is_missing = solver.modules.exporter(target, name, []) is None and not target.is_commonjs
        is_type = context.module.is_flow or target.is_dependency and name == "default"
        return solver.modules.export_names(target) if is_missing and not is_type else None
    loaded = None if name == "default" else solver.modules.load(target)
    holders = [] if loaded is None or loaded.exports is None else loaded.exports.values
    for holder in holders:
        if solver.rows.presence(holder, name) != MISSING:
            return None
    exported = [each for holder in holders if isinstance(holder, Obj) for each in solver.rows.names(holder)]
    is_certain = (
        not target.is_dependency and name not in target.text and not context.surroundings.assignments(name)
    )
    return exported if holders and is_certain else None


RULE: Final[Rule] = Rule("missing-export", "error", check, EXPLANATION)
