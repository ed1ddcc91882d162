from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.spelling import nearest
from analysis.declarations.binding import names
from analysis.declarations.model import Namespace
from analysis.graph.values import MISSING, Obj, Value
from analysis.ir.constraints import Import
from analysis.ir.templates import Module
from analysis.rules.support.context import Context
from analysis.rules.support.rebound_exports import rebound_exports
from analysis.rules.support.rule import Finding, Rule

EXPLANATION: Final = """
A name is imported that its module does not export.

Re-exports are followed. A CommonJS module can add exports in ways that Weir does not see, and typings
can lag behind their package, so for those there must be more evidence, such as a likely misspelling. A module
that `jest.mock` or `vi.mock` replaces may have any export.

`exports = { … }` in a CommonJS module exports nothing, and is a warning there.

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
    yield from rebound_exports(context)
    for constraint in context.module.imports:
        name = constraint.name
        is_mocked = constraint.specifier in context.module.mocked
        exported = None if name == "*" or is_mocked else _exports_without(context, constraint)
        if exported is not None:
            missing = "no default export" if name == "default" else f"no export '{name}'"
            finding = Finding(context.span_of(constraint), f"'{constraint.specifier}' has {missing}")
            yield finding.suggesting(nearest(name, exported), context.program, exported)


def _exports_without(context: Context, constraint: Import) -> list[str] | None:
    """The module's exports, if the imported name is surely not one of them."""
    target = context.solver.loader.resolve(constraint.specifier, context.module, constraint.is_require)
    if isinstance(target, Namespace):
        return _typings_without(context, target, constraint)
    if not isinstance(target, Module) or target.is_script or target.has_faults:
        return None
    if target.is_es_module:
        return _es_module_without(context, target, constraint.name)
    return _commonjs_without(context, target, constraint.name)


def _typings_without(context: Context, typings: Namespace, constraint: Import) -> list[str] | None:
    name = constraint.name
    if name == "default" or names.export_of(typings, name) is not None:
        return None
    exported = _names_of(
        context, context.solver.declared.values.module_value(typings, constraint.specifier).values
    )
    if name in exported or not nearest(name, exported):
        return None
    return (
        None if context.project.is_in_code_of(constraint.specifier, constraint.is_require, name) else exported
    )


def _es_module_without(context: Context, module: Module, name: str) -> list[str] | None:
    modules = context.solver.modules
    if modules.exporter(module, name, []) is not None or module.is_commonjs:
        return None
    may_be_type = context.module.is_flow
    may_be_supplied_by_bundler = module.is_dependency and name == "default"
    if name == "default" and not modules.export_names(module) and context.project.loads_workers():
        return None  # `import Blur from "./blur.js"; new Blur()`
    return None if may_be_type or may_be_supplied_by_bundler else modules.export_names(module)


def _commonjs_without(context: Context, module: Module, name: str) -> list[str] | None:
    is_amd = "module.exports" in module.exports
    loaded = None if name == "default" or is_amd else context.solver.modules.load(module)
    holders = [] if loaded is None or loaded.exports is None else loaded.exports.values
    if not holders or any(context.solver.rows.presence(holder, name) != MISSING for holder in holders):
        return None
    context.solver.loader.rely_on_text(module)
    may_be_added = module.is_dependency or name in module.text or context.project.assignments(name) > 0
    return None if may_be_added else _names_of(context, holders)


def _names_of(context: Context, holders: list[Value]) -> list[str]:
    rows = context.solver.rows
    return [name for holder in holders if isinstance(holder, Obj) for name in rows.names(holder)]


RULE: Final[Rule] = Rule("missing-export", "error", check, EXPLANATION)
