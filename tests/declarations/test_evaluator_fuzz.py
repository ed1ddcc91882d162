"""Typings that make no sense, as they may while they are edited, give some answer and raise nothing."""

import random
import re

import pytest

from analysis.base.stack import run_deep
from analysis.declarations.evaluation.evaluator import Evaluator
from analysis.declarations.evaluation.foreign import KnownObject
from analysis.declarations.evaluation.types import STRING, UNRESOLVED
from tests.declarations.differential.suites import suites_in

WORD = re.compile(r"\b(?:[A-Z]\w*|string|number|any|unknown|never|\d+)\b")


def scrambled(text, chance):
    words = WORD.findall(text)
    return WORD.sub(lambda word: chance.choice(words) if chance.random() < 0.1 else word[0], text)


def use(evaluator, type):
    function = KnownObject({}, [], [])
    function.is_callable = True
    shown = [evaluator.show(type), evaluator.show(evaluator.key_of(type))]
    for signature in evaluator.signatures(type) + evaluator.signatures(type, True):
        for arguments in ([], [type, function], [function, STRING, UNRESOLVED]):
            call = evaluator.choose([signature], arguments, type).call
            call.callback(call.expected_argument(0, 1) or UNRESOLVED, 1)
            shown.append(evaluator.show(call.result()))
    return shown


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("suite", suites_in("cases"), ids=lambda suite: suite.name)
def test_scrambled_declarations_raise_nothing(suite, seed, module, bundled):
    scope = module(scrambled(suite.as_typescript(with_expressions=False), random.Random(seed)))
    evaluator = Evaluator(bundled.globals)

    def use_all():
        shown = []
        for entity in map(scope.lookup, scope.declared_names()):
            is_case = entity.name.startswith("case")
            shown += use(
                evaluator, evaluator.evaluate(entity.type.type) if is_case else evaluator.value_of(entity)
            )
        return shown

    assert len(set(run_deep(use_all))) > 10
    evaluator.clear()
