from collections.abc import Iterator
from typing import Final

from analysis.inference.constraints import Call, Constant, Copy, Filter
from analysis.inference.templates import Comparison, Template
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.spelling import nearest

EXPLANATION: Final = """
A value is compared with a string that it can never be.

Either `typeof` never gives that answer, or all the strings that can reach the test are known and this is
not one of them. A parameter may have callers that are yet to be written, so there only a likely
misspelling is reported. Tests against null or undefined never are.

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


_ANSWERS: Final = ("string", "number", "boolean", "bigint", "symbol", "undefined", "object", "function")
_MOST_REFINEMENTS: Final = 60  # traced for each comparison, or a long `switch` would take quadratic time
_OLD_ANSWERS: Final = ("unknown", "xml")  # Internet Explorer's and E4X's
_LISTED: Final = 5  # strings in one message


def check(context: Context) -> Iterator[Finding]:
    for template in context.module.templates:
        for comparison in template.comparisons:
            if comparison.is_typeof:
                yield from _check_typeof(context, comparison)
            else:
                yield from _check_string(context, template, comparison)


def _check_typeof(context: Context, comparison: Comparison) -> Iterator[Finding]:
    text = comparison.text
    if text not in _ANSWERS and text not in _OLD_ANSWERS:
        yield _finding(context, comparison, f"'typeof' never gives \"{text}\"", nearest(text, _ANSWERS))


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
    return finding.fixed_by(f'Change to "{meant}"', span, f'"{meant}"')


def _possible(context: Context, template: Template, comparison: Comparison) -> list[str]:
    """All the strings that the subject can be before any refinement, or none if they are not all known."""
    register = _unrefined(template, comparison.subject)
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


def _unrefined(template: Template, register: int) -> int:
    """A register that is refined too often to trace gives -1, which has no values."""
    for _ in range(_MOST_REFINEMENTS):
        definitions = template.definitions(register)
        only = definitions[0] if len(definitions) == 1 else None
        if not isinstance(only, Filter):
            return register
        register = only.source
    return -1


def _is_local(context: Context, template: Template, comparison: Comparison) -> bool:
    """Is the value chosen by the function itself? A lone constant is a setting, to be edited by hand."""
    register = _unrefined(template, comparison.subject)
    definitions = template.definitions(register)
    if len(definitions) == 1 and isinstance(definitions[0], Call):
        return all(len(each.values(register)) > 1 for each in context.instances(template))
    sources = [template.definitions(each.source) for each in definitions if isinstance(each, Copy)]
    return len(sources) > 1 and all(len(each) == 1 and isinstance(each[0], Constant) for each in sources)


RULE: Final[Rule] = Rule("impossible-test", "warning", check, EXPLANATION)
