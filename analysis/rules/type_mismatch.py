from collections.abc import Iterator
from typing import Final

from analysis.answers import Related, Span
from analysis.declarations import jsdoc, printing
from analysis.display.types import Printer
from analysis.faults.origins import Origin, origin_of
from analysis.faults.paths import always_runs
from analysis.inference.constraints import Claim, Constraint
from analysis.inference.instances import Instance
from analysis.inference.promises import result_of
from analysis.inference.templates import Template
from analysis.inference.values import OUTSIDE, Declared, Value
from analysis.rules import obligations
from analysis.rules.context import Context
from analysis.rules.contradictions import Contradictions
from analysis.rules.obligations import Obligation, Statement
from analysis.rules.rule import Finding, Rule
from analysis.rules.sites import all_instances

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

_LONGEST_TYPE: Final = 80
# A call with one of these has been reported for what its argument does to the callee.
_GRAVER: Final = ("bad-argument", "missing-await", "possibly-null", "read-too-early")


def check(context: Context) -> Iterator[Finding]:
    judge = _Judge(context)
    pending = _obligations(context)
    failed: dict[tuple[Constraint, int], list[Obligation]] = {}
    passed_up: set[tuple[Constraint, Instance, int]] = set()
    for obligation in pending:
        origin = judge.failure(obligation)
        instance, key = obligation.instance, (obligation.constraint, obligation.start)
        if origin is not None and _is_callers_fault(obligation, origin):
            if (key[0], instance, key[1]) not in passed_up:
                passed_up.add((key[0], instance, key[1]))
                for site in instance.callers:
                    upper = obligations.of_argument(site, origin.position, obligation.statement)
                    pending += [] if upper is None else [upper]
        elif origin is not None and instance.template.module is context.module:
            failed.setdefault(key, []).append(obligation)
    reported = {fault.constraint for code in _GRAVER for fault in context.faults(code)}
    for group in failed.values():
        if group[0].constraint not in reported and _fails_everywhere(context, group):
            yield _finding(context, group[0])


def _obligations(context: Context) -> list[Obligation]:
    found: list[Obligation] = []
    for instance in all_instances(context.solver):
        if instance.callers or instance.template.module is context.module:
            found += obligations.of_arguments(instance)
    has_claims = context.module.is_flow or "@type" in context.module.text
    for template in context.module.templates:
        for instance in context.instances(template):
            found += obligations.of_returns(instance)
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
    return is_sure and not is_stated and not instance.is_shared and len(instance.callers) > 0


def _fails_everywhere(context: Context, group: list[Obligation]) -> bool:
    first = group[0]
    failing = {obligation.instance for obligation in group}
    for instance in context.running(first.instance.template, first.constraint):
        if instance not in failing and any(not value.is_weak for value in instance.values(first.register)):
            return False
    return True


def _values(obligation: Obligation) -> list[Value]:
    values: list[Value] = []
    for value in obligation.instance.values(obligation.register):
        fulfilled = result_of(value) if obligation.statement.is_awaited else None
        values += [value] if fulfilled is None else fulfilled.values
    return values


def _finding(context: Context, obligation: Obligation) -> Finding:
    statement = obligation.statement
    values = [value for value in _values(obligation) if not value.is_weak]
    stated = printing.show(statement.type)
    given = context.show(values)
    if all(value.kind == "string" for value in values):
        given = Printer(context.solver, context.solver.values_of).show(values, is_tag='"' in stated)
    message = f"This is {_short(given)}, but {statement.subject} is declared as {_short(stated)}."
    declaration = Span(statement.template.module.path, statement.start, statement.end)
    return Finding(
        context.span(obligation.start, obligation.end),
        message,
        [Related(declaration, "It is declared here.")],
    )


def _short(type: str) -> str:
    return type if len(type) <= _LONGEST_TYPE else type[:_LONGEST_TYPE].rpartition(" ")[0] + " …"


class _Judge:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._plain = Contradictions(context.solver, context.certainty, [])

    def failure(self, obligation: Obligation) -> Origin | None:
        """Where the values come from, if they all contradict the statement."""
        values = _values(obligation)
        known = [value for value in values if not value.is_weak]
        if not self._all_contradict(known, obligation.statement):
            return None
        instance, register = obligation.instance, obligation.register
        origin = origin_of(instance, register, known)
        own = obligations.of_parameter(origin.instance.template, origin.position)
        if own is not None:
            # Its stated type speaks for callers out of view, and one in view is told of breaking it.
            given = origin.instance.values(origin.register)
            if self._all_contradict(given, own):
                return None
            if not origin.path or all(isinstance(value, Declared) or value.is_weak for value in given):
                return origin
        is_complete = OUTSIDE not in values and self._context.certainty.is_complete(instance, register, known)
        return origin if is_complete else None

    def _all_contradict(self, values: list[Value], statement: Statement) -> bool:
        if not values or any(value.kind in statement.excused for value in values):
            return False
        if not all(self._plain.contradicts(value, statement.type) for value in values):
            return False
        # Reading a comment again is slow, so its type parameters are looked for only now.
        context = self._context
        generic = Contradictions(context.solver, context.certainty, _type_parameters(statement.template))
        generic.requires_members = statement.requires_members
        return all(generic.contradicts(value, statement.type) for value in values)


def _type_parameters(innermost: Template) -> list[str]:
    found: list[str] = []
    template: Template | None = innermost
    while template is not None:
        module = template.module
        found += template.type_parameters
        if template.doc is not None and module.types is not None:
            found += [
                each.name for each in jsdoc.read(template.doc, module.types, module.path).type_parameters
            ]
        template = template.parent
    return found


RULE: Final[Rule] = Rule("type-mismatch", "hint", check, EXPLANATION)
