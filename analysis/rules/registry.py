"""All the rules, in the order that the manual lists them."""

from typing import Final

from analysis.rules import (
    abstract_receiver,
    bad_argument,
    bad_operand,
    conflicting_uses,
    const_assignment,
    impossible_test,
    missing_await,
    missing_export,
    missing_property,
    not_callable,
    not_iterable,
    null_access,
    possibly_null,
    read_too_early,
    syntax_error,
    undefined_name,
    unguarded_recursion,
    unresolved_import,
    use_before_init,
)
from analysis.rules.rule import Rule

_ALL: Final[list[Rule]] = [
    syntax_error.RULE,
    undefined_name.RULE,
    use_before_init.RULE,
    const_assignment.RULE,
    missing_property.RULE,
    null_access.RULE,
    possibly_null.RULE,
    not_callable.RULE,
    not_iterable.RULE,
    bad_argument.RULE,
    bad_operand.RULE,
    conflicting_uses.RULE,
    impossible_test.RULE,
    abstract_receiver.RULE,
    unresolved_import.RULE,
    missing_export.RULE,
    missing_await.RULE,
    read_too_early.RULE,
    unguarded_recursion.RULE,
]
RULES: Final[dict[str, Rule]] = {rule.code: rule for rule in _ALL}
