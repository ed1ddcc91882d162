from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Related, Span
from analysis.declarations import printing
from analysis.graph.instances import Instance
from analysis.ir.constraints import Annotate, Constraint
from analysis.ir.templates import Template
from analysis.rules.support import annotation_checks as annotation_checks
from analysis.rules.support.annotation_checks import AnnotationCheck
from analysis.rules.support.annotation_failures import AnnotationFailures
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.tracing.origins import Origin
from analysis.tracing.paths import always_runs
from analysis.types.fitting import shortened

EXPLANATION: Final = """
Code contradicts its JSDoc or its Flow annotation.

An argument, a returned value or an initial value is reported when every known value of it contradicts the
stated type. The comment may be what is wrong, so this is only a hint. It is a warning under the strict
profile, `// @ts-check`, `checkJs` or `// @flow`. A type name that can't be resolved allows anything. In a
test file, only the strict profile reports it.

Reported:

```js
/** @param {number} retries */
function connect(retries) {
  console.log(retries);
}
connect("three");
```

Accepted:

```js
/** @param {number} retries */
function connect(retries) {
  console.log(retries);
}
connect(3);
```
"""

# A call with one of these has been reported for what its argument does to the callee.
_GRAVER: Final = ("bad-argument", "missing-await", "possibly-null", "read-too-early")


def check(context: Context) -> Iterator[Finding]:
    if context.project.is_test_file() and not context.is_strict:
        return  # a test passes partial objects, and bad values on purpose
    reported = {fault.constraint for code in _GRAVER for fault in context.faults(code)}
    for group in _failures(context):
        if group[0].constraint not in reported and _fails_everywhere(context, group):
            yield _finding(context, group[0])


def _failures(context: Context) -> list[list[AnnotationCheck]]:
    """The checks that fail in this file, grouped by place.

    A helper's become those of its callers.
    """
    failures = AnnotationFailures(context)
    pending = context.solver.cleared.search(
        "annotations",
        list(context.solver.instances),
        lambda template: [each for each in _annotation_checks(context, template) if failures.may_fail(each)],
    )
    failed: dict[tuple[Constraint, int], list[AnnotationCheck]] = {}
    passed_up: set[tuple[Instance, tuple[Constraint, int]]] = set()
    for check in pending:
        origin = failures.failure(check)
        if origin is None:
            continue
        instance, place = check.instance, (check.constraint, check.start)
        if not _is_callers_fault(check, origin):
            if context.is_here(instance):
                failed.setdefault(place, []).append(check)
        elif (instance, place) not in passed_up:
            passed_up.add((instance, place))
            for site in instance.callers:
                upper = annotation_checks.of_argument(site, origin.position, check.statement)
                pending += [] if upper is None else [upper]
    return list(failed.values())


def _annotation_checks(context: Context, template: Template) -> list[AnnotationCheck]:
    instances = context.instances(template)
    if template.module is not context.module:
        return annotation_checks.of_arguments([each for each in instances if each.is_for_its_callers])
    found = annotation_checks.of_arguments(instances) + annotation_checks.of_returns(template, instances)
    for block in template.blocks:
        for annotate in block.constraints:
            if isinstance(annotate, Annotate):
                for instance in context.running(template, annotate):
                    found += annotation_checks.of_annotation(instance, annotate)
    return found


def _is_callers_fault(check: AnnotationCheck, origin: Origin) -> bool:
    """Does a helper merely hand on a parameter that it says nothing about?"""
    instance = check.instance
    if origin.instance is not instance or origin.position < 0 or origin.path or instance.template.is_callback:
        return False
    is_stated = annotation_checks.of_parameter(instance.template, origin.position) is not None
    is_sure = always_runs(instance, check.constraint.block)
    return is_sure and not is_stated and instance.is_for_its_callers


def _fails_everywhere(context: Context, group: list[AnnotationCheck]) -> bool:
    first = group[0]
    failing = {check.instance for check in group}
    for instance in context.running(first.instance.template, first.constraint):
        if instance not in failing and any(not value.is_weak for value in instance.values(first.register)):
            return False
    return True


def _finding(context: Context, check: AnnotationCheck) -> Finding:
    statement = check.statement
    values = [value for value in check.values() if not value.is_weak]
    stated = printing.show(statement.type)
    given = context.show(values, is_tag='"' in stated)
    message = f"This is {given}, but {statement.subject} is declared as {shortened(stated)}."
    declaration = Span(statement.template.module.path, statement.start, statement.end)
    return Finding(
        context.span(check.start, check.end),
        message,
        [Related(declaration, "It is declared here.")],
    )


RULE: Final[Rule] = Rule("type-mismatch", "hint", check, EXPLANATION)
