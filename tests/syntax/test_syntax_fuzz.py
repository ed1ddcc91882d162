import random

import pytest

from analysis.syntax.parser import parse
from analysis.syntax.walk import path_to
from tests.syntax.syntax_support import PLAIN, TYPED, check_offsets, mangled, valid


@pytest.mark.parametrize("source", [PLAIN, TYPED], ids=["plain", "flow"])
def test_cut_and_spliced_code_gives_a_sound_tree(source):
    valid(source)
    chance = random.Random(1)
    for _ in range(60):
        text = mangled(source, chance)
        cursor = chance.randint(0, len(text))
        program = parse(text, cursor)
        check_offsets(program)
        assert all(node.start <= cursor <= node.end for node in path_to(program, cursor))
