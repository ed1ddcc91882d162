"""The evaluator gives the answers that TypeScript gave when the cases were recorded."""

import pytest

from tests.declarations.differential.answers import Answers
from tests.declarations.differential.suites import suites_in


@pytest.mark.parametrize("suite", suites_in("cases"), ids=lambda suite: suite.name)
def test_the_evaluator_agrees_with_typescript(suite, tmp_path):
    answers = Answers(suite, tmp_path)
    assert suite.cases
    assert {case.text: answers.to(case) for case in suite.cases} == {
        case.text: case.known_difference or case.answer for case in suite.cases
    }
