from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Related
from analysis.graph.instances import Instance
from analysis.ir.constraints import Call, Constraint, Get, Iterate, Operation
from analysis.ir.templates import Parameter
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.tracing.paths import always_runs
from analysis.tracing.requirements import ARITHMETIC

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


_FUNCTION: Final = "a function"
_ITERABLE: Final = "an iterable"
_ARRAY: Final = "an array"
_STRING: Final = "a string"
_NUMBER: Final = "a number"
_OPERAND: Final = "an operand"  # of arithmetic, which a string of digits can be too

# The kinds of use that no one value allows together.
_CONFLICTS: Final[dict[str, tuple[str, ...]]] = {
    _FUNCTION: (_ITERABLE, _ARRAY, _STRING, _NUMBER, _OPERAND),
    _ARRAY: (_STRING, _NUMBER, _OPERAND),
    _NUMBER: (_ITERABLE, _STRING),
}
# Methods that give away what their receiver is.
_OWN_METHODS: Final[dict[str, tuple[str, ...]]] = {
    _STRING: (
        "toUpperCase", "toLowerCase", "charAt", "charCodeAt", "startsWith", "endsWith", "substring", "trim",
    ),
    _ARRAY: ("push", "pop", "unshift", "splice"),
    _NUMBER: ("toFixed", "toPrecision"),
}  # fmt: skip
_EARLIER_USES: Final = 50  # that each use is compared with, or generated code would take quadratic time


def check(context: Context) -> Iterator[Finding]:
    for template in context.module.templates:
        instance = next((each for each in context.instances(template) if each.is_open), None)
        if instance is not None:
            for parameter in template.parameters:
                finding = _conflict(context, instance, parameter)
                if finding is not None:
                    yield finding


def _conflict(context: Context, instance: Instance, parameter: Parameter) -> Finding | None:
    register = parameter.register
    if register in instance.template.tested:
        return None
    uses = [(use, kind) for use in instance.template.readers(register) if (kind := _kind_of(use, register))]
    for index, (later, second) in enumerate(uses):
        for earlier, first in uses[: min(index, _EARLIER_USES)]:
            is_conflict = first in _CONFLICTS.get(second, ()) or second in _CONFLICTS.get(first, ())
            if is_conflict and always_runs(instance, later.block, earlier.block):
                both = f"as {_phrase(first)} and as {_phrase(second)}"
                message = f"'{parameter.name}' is used {both}, and no value is both."
                note = Related(context.span_of(earlier), f"It is used as {_phrase(first)} here.")
                return Finding(context.span_of(later), message, [note])
    return None


def _phrase(kind: str) -> str:
    return _NUMBER if kind == _OPERAND else kind


def _kind_of(use: Constraint, register: int) -> str:
    if isinstance(use, Call):
        return _FUNCTION if use.callee == register and use.kind != "jsx" else ""
    if isinstance(use, Operation):
        return _OPERAND if use.operator in ARITHMETIC else ""
    if isinstance(use, Get):
        return next((kind for kind, methods in _OWN_METHODS.items() if use.name in methods), "")
    return _ITERABLE if isinstance(use, Iterate) else ""


RULE: Final[Rule] = Rule("conflicting-uses", "warning", check, EXPLANATION)
