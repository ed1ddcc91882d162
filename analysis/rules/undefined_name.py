from collections.abc import Iterator
from typing import Final

from analysis.base import spelling
from analysis.base.spelling import Speller
from analysis.rules.support.context import Context
from analysis.rules.support.global_uses import GlobalUses
from analysis.rules.support.rule import Finding, Rule
from analysis.syntax.tree import Name

EXPLANATION: Final = """
A name is used that nothing declares.

The file's host, its test runner, other scripts and pages of its package, a bundler's configuration and
ambient `.d.ts` files all count as declaring names. For any other global, add it to `globals` in `weir.json`
or to a `/* global name */` comment. A name that is used three times or more is only a warning, given once.

Where code out of view may declare the name, as a page's remote script may, it is reported only if it looks
like a slip. The strict profile warns of the others too.

`require`, `module`, `exports`, `__dirname` and `__filename` are reported in an ES module that Node runs as
it is.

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
_COMMONJS: Final = {
    "require": "use 'import'",
    "module": "use 'export'",
    "exports": "use 'export'",
    "__dirname": "use 'import.meta.dirname'",
    "__filename": "use 'import.meta.filename'",
}


def check(context: Context) -> Iterator[Finding]:
    module, project = context.module, context.project
    occurrences: dict[str, list[Name]] = {}
    for node in context.program.free_names:
        name = node.name
        if name not in _IMPLICIT and name not in module.probed_globals and name not in module.defined_globals:
            occurrences.setdefault(name, []).append(node)
    undeclared: list[list[Name]] = []
    for name, nodes in occurrences.items():
        if name in _COMMONJS and module.probed_globals.isdisjoint(_COMMONJS) and project.withholds(name):
            message = f"'{name}' is not defined in an ES module; {_COMMONJS[name]}."
            yield Finding(context.span(nodes[0].start, nodes[0].end), message)
        elif not project.supplies(name) and not _may_be_method_of_element(context, nodes):
            undeclared.append(nodes)
    if undeclared:
        names = _Undeclared(context, [node for nodes in undeclared for node in nodes])
        for nodes in undeclared:
            yield from names.findings(nodes)


def _may_be_method_of_element(context: Context, nodes: list[Name]) -> bool:
    """A handler has those of its element and its form in scope: `onchange="submit()"`."""
    layout = context.program.layout
    is_in_handlers = layout is not None and all(layout.script_at(each.start) is None for each in nodes)
    return is_in_handlers and context.solver.loader.library.declares_member(nodes[0].name)


class _Undeclared:
    """Weighs the signs that a name is a mistake against the ways in which it could be a global."""

    def __init__(self, context: Context, names: list[Name]) -> None:
        self._context = context
        self._uses = GlobalUses(context.program, names, context.project.drives_browser())
        self._speller = Speller()
        self._free = {node.name for node in context.program.free_names}
        self._variables = {
            name
            for scope in context.program.scopes
            for name, binding in scope.bindings.items()
            if binding.kind != "parameter"  # `(function (ko) { … })(ko)` passes a global in
        }

    def findings(self, nodes: list[Name]) -> list[Finding]:
        context, name = self._context, nodes[0].name
        if name in self._uses.on_global_object:
            return []
        meant = self._meant(nodes[0])
        is_habit = len(nodes) > _MOST_SLIPS
        is_slip = not is_habit and meant != "" and _is_cased_alike(name, meant)
        # `onUnmounted` is no slip for `onMounted`, nor `CryptoJS` for `Crypto`.
        project, is_of_host = context.project, meant not in self._variables
        if is_slip and (project.may_supply(name) or (is_of_host and project.may_load(name))):
            is_sibling = (
                is_of_host and len(name) == len(meant) and sorted(name.lower()) != sorted(meant.lower())
            )
            is_slip = spelling.is_slip(name, meant) and not is_sibling  # a library's `point`, beside `print`
        is_out_of_scope = name in self._variables and name[0].islower()
        is_doubtful = not is_slip and (
            self._is_meant_to_be_free(nodes) or (not is_out_of_scope and self._may_be_global(name))
        )
        if is_doubtful and not context.is_strict:
            return []
        looks_like_library = context.module.is_script and not meant and name[0].isupper()
        findings: list[Finding] = []
        for node in nodes[:1] if is_habit else nodes:
            finding = Finding(context.span(node.start, node.end), f"'{name}' is not defined")
            finding.at_most = "warning" if is_habit or is_doubtful or looks_like_library else "error"
            # Of the globals only those in use: `nmae` is hardly the window's `name`.
            known = [*self._in_scope(node), *self._free] if meant else []
            findings.append(finding.suggesting(meant, context.program, known))
        return findings

    def _is_meant_to_be_free(self, nodes: list[Name]) -> bool:
        uses = self._uses
        return all(node.start in uses.tried or uses.is_run_elsewhere(node) for node in nodes)

    def _may_be_global(self, name: str) -> bool:
        project, uses = self._context.project, self._uses
        if uses.loads_code or project.may_supply(name):
            return True
        is_like_library = name in uses.objects or not name[0].islower()
        return is_like_library and name not in uses.components and project.may_load(name)

    def _meant(self, node: Name) -> str:
        if self._speller.is_exhausted:
            return ""
        near = self._speller.nearest(node.name, self._in_scope(node))
        far = near or self._speller.nearest(node.name, self._context.project.global_names())
        # `next` is no slip for the browser's `Text`, though `promise.all` may be one for `Promise.all`.
        is_recased = far[:1].lower() == node.name[:1].lower() and node.name in self._uses.objects
        is_unlike = not near and far != "" and far[0] != node.name[0] and not is_recased
        return "" if is_unlike else far

    def _in_scope(self, node: Name) -> list[str]:
        scopes = [scope for scope in self._context.program.scopes if scope.start <= node.start <= scope.end]
        return [name for scope in scopes for name in scope.bindings]


def _is_cased_alike(name: str, meant: str) -> bool:
    """`chart = new Chart()` and `LABEL` beside `label` are no slips."""
    return name[0].isupper() == meant[0].isupper() and name.isupper() == meant.isupper()


RULE: Final[Rule] = Rule("undefined-name", "error", check, EXPLANATION)
