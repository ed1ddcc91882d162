"""No question about cut, spliced or jumbled code makes the engine fail."""

import random
import re
from pathlib import Path

import pytest

from analysis import run_deep

FIXTURES = sorted((Path(__file__).parents[1] / "fixtures").glob("*/*.js"))
TEXTS = [path.read_text(encoding="utf-8") for path in FIXTURES]
NAME = re.compile(r"\b(?!(?:function|const|let|var|if|else|return|for|class|new)\b)[A-Za-z_]\w*")
MEANINGFUL = [
    "this",
    "arguments",
    "null",
    "Promise",
    "Object",
    "prototype",
    "__proto__",
    "then",
    "call",
    "bind",
]


def mangled(chance):
    text, other = chance.choice(TEXTS), chance.choice(TEXTS)
    names = NAME.findall(text) + MEANINGFUL
    text = NAME.sub(lambda name: chance.choice(names) if chance.random() < 0.05 else name[0], text)
    at, start = chance.randint(0, len(text)), chance.randint(0, len(other))
    return chance.choice(
        [
            text[:at],
            text[:at] + text[at + 40 :],
            text[:at] + other[start : start + 200] + text[at:],
            text + other,
        ]
    )


@pytest.mark.parametrize("seed", range(3))
def test_every_answer_lies_within_its_file(folder, seed):
    folder.save({"weir.json": '{"profile": "strict", "rules": {"fixed-layout": "warning"}}'})
    chance, workspace, path = random.Random(seed), folder.workspace, folder.path("main.js")

    def ask(text):
        workspace.set_text(path, text)
        spans = [each.span for each in workspace.diagnostics(path)]
        for offset in [chance.randint(0, len(text)) for _ in range(6)]:
            workspace.hover(path, offset)
            spans += workspace.definitions(path, offset)
        dots = [dot.end() for dot in re.finditer(r"\.", text)]
        workspace.completions(path, chance.choice(dots or [0]))
        assert all(0 <= each.start <= each.end <= len(text) for each in spans if each.path == path), text

    run_deep(lambda: [ask(mangled(chance)) for _ in range(40)])
