from collections.abc import Iterator
from typing import Final

from analysis.answers import Related
from analysis.faults.paths import always_runs
from analysis.faults.uses import ARITHMETIC
from analysis.inference.constraints import Call, Constraint, Get, Iterate, Operation
from analysis.inference.instances import Instance
from analysis.rules.context import Context
from analysis.rules.rule import Finding, Rule

EXPLANATION: Final = """
No value could satisfy all the uses of a parameter.

The uses are on one path, with no test of the parameter between them, so the function fails whatever it
is given. It needs no caller to be found.

Reported:

```js
function scaled(factor) {
  return factor() + factor * 2;
}
```

Accepted:

```js
function scaled(factor) {
  return typeof factor === "function" ? factor() : factor * 2;
}
```
"""


# The kinds of use that no one value allows together. A string of digits can be iterated and multiplied.
_CONFLICTS: Final = {
    ("function", "number"),
    ("function", "iterable"),
    ("function", "string"),
    ("function", "array"),
    ("array", "number"),
    ("array", "string"),
    ("array", "numeric"),
    ("numeric", "string"),
    ("iterable", "numeric"),
    ("function", "numeric"),
}
_OWN_METHODS: Final = {
    "string": (
        "toUpperCase",
        "toLowerCase",
        "charAt",
        "charCodeAt",
        "startsWith",
        "endsWith",
        "substring",
        "trim",
    ),
    "array": ("push", "pop", "unshift", "splice"),
    "numeric": ("toFixed", "toPrecision"),
}
_PHRASES: Final = {
    "function": "a function",
    "iterable": "an iterable",
    "array": "an array",
    "string": "a string",
}


def check(context: Context) -> Iterator[Finding]:
    for template in context.module.templates:
        for instance in [each for each in context.instances(template) if each.is_open][:1]:
            for parameter in template.parameters:
                finding = _conflict(context, instance, parameter.register, parameter.name)
                if finding is not None:
                    yield finding


def _conflict(context: Context, instance: Instance, register: int, name: str) -> Finding | None:
    if register in instance.template.tested:
        return None
    uses = [(use, kind) for use in instance.template.readers(register) if (kind := _kind_of(use, register))]
    for index, (later, kind) in enumerate(uses):
        for earlier, other in uses[:index]:
            is_conflict = (kind, other) in _CONFLICTS or (other, kind) in _CONFLICTS
            if is_conflict and always_runs(instance, later.block, earlier.block):
                first, second = _PHRASES.get(other, "a number"), _PHRASES.get(kind, "a number")
                note = Related(context.span(earlier.start, earlier.end), f"It is used as {first} here.")
                message = f"'{name}' is used as {first} and as {second}, and no value is both."
                return Finding(context.span(later.start, later.end), message, [note])
    return None


def _kind_of(use: Constraint, register: int) -> str:
    if isinstance(use, Call):
        return "function" if use.callee == register and use.kind != "jsx" else ""
    if isinstance(use, Operation):
        return "number" if use.operator in ARITHMETIC else ""
    if isinstance(use, Get):
        return next((kind for kind, methods in _OWN_METHODS.items() if use.name in methods), "")
    return "iterable" if isinstance(use, Iterate) else ""


RULE: Final[Rule] = Rule("conflicting-uses", "warning", check, EXPLANATION)
