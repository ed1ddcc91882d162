"""Whether an check surely fails: all its values are in view, and all contradict what is stated."""

from analysis.declarations.parsing import jsdoc
from analysis.graph.values import OUTSIDE, Declared, Value
from analysis.ir.templates import Template
from analysis.rules.support import annotation_checks as annotation_checks
from analysis.rules.support.annotation_checks import AnnotationCheck, Statement
from analysis.rules.support.context import Context
from analysis.rules.support.contradictions import Contradictions
from analysis.tracing.origins import Origin, origin_of
from analysis.tracing.registers import enclosing


class AnnotationFailures:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._plain = Contradictions(context.solver, context.certainty, [])
        self._possible = Contradictions(context.solver, None, [])

    def may_fail(self, check: AnnotationCheck) -> bool:
        """Whatever the other files of the package say."""
        known = [value for value in check.values() if not value.is_weak]
        return len(known) > 0 and all(
            self._possible.contradicts(each, check.statement.type) for each in known
        )

    def failure(self, check: AnnotationCheck) -> Origin | None:
        """Where the values come from, if they all contradict the statement."""
        values = check.values()
        known = [value for value in values if not value.is_weak]
        if not self._all_contradict(known, check.statement):
            return None
        instance, register = check.instance, check.register
        origin = origin_of(instance, register, known)
        own = annotation_checks.of_parameter(origin.instance.template, origin.position)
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
        generic.requires_members = statement.requires_members()
        return all(generic.contradicts(value, statement.type) for value in values)


def _type_parameters(innermost: Template) -> list[str]:
    found: list[str] = []
    module = innermost.module
    for template in enclosing(innermost):
        found += template.type_parameters
        if template.doc is not None and module.types is not None and "@template" in template.doc.text:
            doc = jsdoc.read(template.doc, module.types, module.path)
            found += [each.name for each in doc.type_parameters]
    return found
