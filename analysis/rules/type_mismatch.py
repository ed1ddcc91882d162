from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Related, Span
from analysis.declarations import printing
from analysis.graph.instances import Instance
from analysis.ir.constraints import Claim, Constraint
from analysis.rules.support import annotation_checks as obligations
from analysis.rules.support.annotation_checks import Obligation
from analysis.rules.support.annotation_failures import Judge
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.tracing.origins import Origin
from analysis.tracing.paths import always_runs
from analysis.tracing.sites import all_instances
from analysis.types.fitting import shortened

EXPLANATION: Final = """
Code contradicts its JSDoc or its Flow annotation.

An argument, a returned value or an initial value is reported when every known value of it contradicts the
stated type. The comment may be what is wrong, so this is only a hint. It is a warning under the strict
profile, `// @ts-check`, `checkJs` or `// @flow`. A type name that can't be resolved allows anything.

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
    reported = {fault.constraint for code in _GRAVER for fault in context.faults(code)}
    for group in _failures(context):
        if group[0].constraint not in reported and _fails_everywhere(context, group):
            yield _finding(context, group[0])


def _failures(context: Context) -> list[list[Obligation]]:
    """The obligations that fail in this file, grouped by place. A helper's become those of its callers."""
    judge = Judge(context)
    pending = _obligations(context)
    failed: dict[tuple[Constraint, int], list[Obligation]] = {}
    passed_up: set[tuple[Instance, tuple[Constraint, int]]] = set()
    for obligation in pending:
        origin = judge.failure(obligation)
        if origin is None:
            continue
        instance, place = obligation.instance, (obligation.constraint, obligation.start)
        if not _is_callers_fault(obligation, origin):
            if context.is_here(instance):
                failed.setdefault(place, []).append(obligation)
        elif (instance, place) not in passed_up:
            passed_up.add((instance, place))
            for site in instance.callers:
                upper = obligations.of_argument(site, origin.position, obligation.statement)
                pending += [] if upper is None else [upper]
    return list(failed.values())


def _obligations(context: Context) -> list[Obligation]:
    instances = all_instances(context.solver)
    found = obligations.of_arguments(
        [each for each in instances if context.is_here(each) or each.is_for_its_callers]
    )
    has_claims = context.module.is_flow or "@type" in context.module.text
    for template in context.module.templates:
        found += obligations.of_returns(template, context.instances(template))
        for claim in template.constraints() if has_claims else []:
            if isinstance(claim, Claim):
                for instance in context.running(template, claim):
                    found += obligations.of_claim(instance, claim)
    return found


def _is_callers_fault(obligation: Obligation, origin: Origin) -> bool:
    """Does a helper merely hand on a parameter that it says nothing about?"""
    instance = obligation.instance
    if origin.instance is not instance or origin.position < 0 or origin.path or instance.template.is_callback:
        return False
    is_stated = obligations.of_parameter(instance.template, origin.position) is not None
    is_sure = always_runs(instance, obligation.constraint.block)
    return is_sure and not is_stated and instance.is_for_its_callers


def _fails_everywhere(context: Context, group: list[Obligation]) -> bool:
    first = group[0]
    failing = {obligation.instance for obligation in group}
    for instance in context.running(first.instance.template, first.constraint):
        if instance not in failing and any(not value.is_weak for value in instance.values(first.register)):
            return False
    return True


def _finding(context: Context, obligation: Obligation) -> Finding:
    statement = obligation.statement
    values = [value for value in obligation.values() if not value.is_weak]
    stated = printing.show(statement.type)
    given = context.show(values, is_tag='"' in stated)
    message = f"This is {given}, but {statement.subject} is declared as {shortened(stated)}."
    declaration = Span(statement.template.module.path, statement.start, statement.end)
    return Finding(
        context.span(obligation.start, obligation.end),
        message,
        [Related(declaration, "It is declared here.")],
    )


RULE: Final[Rule] = Rule("type-mismatch", "hint", check, EXPLANATION)
