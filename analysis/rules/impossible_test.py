from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Final

from analysis.base.spelling import nearest
from analysis.ir.constraints import Call, Constant, Copy, Narrow
from analysis.ir.templates import Comparison, Template
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.syntax_roles import EQUALITY_OPERATORS
from analysis.syntax import tree
from analysis.tracing.registers import sole_definition, unrefined
from analysis.types.primitives import TYPEOF_ANSWERS

EXPLANATION: Final = """
A value is compared with a string that it can never be.

Either `typeof` never gives that answer, or all the strings that can reach the test are known and this is
not one of them. A parameter may have callers that are yet to be written, so there only a likely
misspelling is reported. Tests against null or undefined never are, but for `typeof x === undefined`, where
the answer is the string `"undefined"`.

Reported:

```js
const mode = Math.random() > 0.5 ? "fast" : "slow";
if (mode === "quick") console.log("hurry");
```

Accepted:

```js
const mode = Math.random() > 0.5 ? "fast" : "slow";
if (mode === "fast") console.log("hurry");
```
"""


_OLD_ANSWERS: Final = ("unknown", "xml")  # Internet Explorer's and E4X's
_LISTED: Final = 5  # strings in one message


def check(context: Context) -> Iterator[Finding]:
    for template in context.module.templates:
        for comparison in template.comparisons:
            if comparison.is_typeof:
                yield from _check_typeof(context, comparison)
            else:
                yield from _check_string(context, template, comparison)
    for node in context.program.binaries:
        if node.operator in EQUALITY_OPERATORS:
            yield from _check_unquoted(context, node.left, node.right)
            yield from _check_unquoted(context, node.right, node.left)


def _check_unquoted(context: Context, tested: tree.Expression, other: tree.Expression) -> list[Finding]:
    if not isinstance(tested, tree.Unary) or tested.operator != "typeof":
        return []
    span = context.span(other.start, other.end)
    if isinstance(other, tree.Name) and other.name == "undefined" and other.binding is None:
        finding = Finding(span, "'typeof' gives a string, never undefined; did you mean \"undefined\"?")
        return [finding.replaced_by('Change to "undefined"', '"undefined"')]
    if isinstance(other, tree.Literal) and other.kind == "null":
        return [Finding(span, "'typeof' gives a string, never null.")]
    return []


def _check_typeof(context: Context, comparison: Comparison) -> Iterator[Finding]:
    text = comparison.text
    if text not in TYPEOF_ANSWERS and text not in _OLD_ANSWERS:
        yield _finding(context, comparison, f"'typeof' never gives \"{text}\"", nearest(text, TYPEOF_ANSWERS))


def _check_string(context: Context, template: Template, comparison: Comparison) -> Iterator[Finding]:
    text, possible = comparison.text, _possible(context, template, comparison)
    if not possible or text in possible:
        return
    meant = nearest(text, possible)
    if meant or _is_local(context, template, comparison):
        listed = " or ".join(f'"{each}"' for each in possible[:_LISTED])
        more = " or …" if len(possible) > _LISTED else ""
        yield _finding(context, comparison, f'This value is only ever {listed}{more}, never "{text}"', meant)


def _finding(context: Context, comparison: Comparison, problem: str, meant: str | None) -> Finding:
    span = context.span(comparison.start, comparison.end)
    if not meant:
        return Finding(span, f"{problem}.")
    finding = Finding(span, f'{problem}; did you mean "{meant}"?')
    quote = context.module.text[span.start]
    escaped = json.dumps(meant, ensure_ascii=False)[1:-1]
    written = quote + (escaped if quote == '"' else escaped.replace(quote, "\\" + quote)) + quote
    return finding.replaced_by(f'Change to "{meant}"', written)


def _possible(context: Context, template: Template, comparison: Comparison) -> list[str]:
    """All the strings that the subject can be before any refinement, or none if they are not all known."""
    register = unrefined(template, comparison.subject, (Narrow,))
    if isinstance(sole_definition(template, register), Narrow):  # refined too often to trace
        return []
    texts: list[str] = []
    for instance in context.instances(template):
        values = instance.values(register)
        if any(value.text is None and not value.is_nothing for value in values):
            return []
        texts += [value.text for value in values if value.text is not None and value.kind == "string"]
    if texts and comparison.text not in texts:
        for instance in context.instances(template):
            if not context.certainty.is_complete(instance, register, instance.values(register)):
                return []
    return list(dict.fromkeys(texts))


def _is_local(context: Context, template: Template, comparison: Comparison) -> bool:
    """Is the value chosen by the function itself? A lone constant is a setting, to be edited by hand."""
    register = unrefined(template, comparison.subject, (Narrow,))
    if isinstance(sole_definition(template, register), Call):
        return all(len(each.values(register)) > 1 for each in context.instances(template))
    copies = [each for each in template.definitions(register) if isinstance(each, Copy)]
    return len(copies) > 1 and all(isinstance(sole_definition(template, c.source), Constant) for c in copies)


RULE: Final[Rule] = Rule("impossible-test", "warning", check, EXPLANATION)
