"""A parse that reuses the one before gives what a fresh parse gives."""

import random

import pytest

from analysis.base.stack import run_deep
from analysis.syntax import limits
from analysis.syntax.draft import draft_of
from analysis.syntax.grammar import javascript
from analysis.syntax.memory import ParseMemory
from analysis.syntax.parser import parse
from tests.syntax.syntax_support import PLAIN, TYPED, mangled, objects_of, snapshot

LOOSE = """\
var total = 0 // no semicolons
async function add(a, b) {
  /** Waits. */
  const sum = await (a)(b).c
  if (sum) total += sum / 2 /* halved */
  return { sum, [a]: () => `${b}` }
}
add(1, 2)
  .then(function () { label: for (;;) break label })
"""
PHRASES = ["a.b.c(d, [1]);", "if (x) { y = `z${1}`; }", "const f = (p) => ({ q: 'r' })", "/* s */ t / 2 // u"]


def edits(text, chance):
    """Texts and cursors: a phrase typed key by key, or a cut, and sometimes a step back."""
    at = chance.choice([chance.randint(0, len(text)), text.find("\n", chance.randrange(len(text))) + 1])
    if chance.random() < 0.3:
        phrase = chance.choice(PHRASES)
        for typed in range(1, chance.randint(1, len(phrase)) + 1):
            yield text[:at] + phrase[:typed] + text[at:], chance.choice([-1, at + typed])
    else:
        yield mangled(text, chance), chance.choice([-1, at])
    if chance.random() < 0.3:
        yield text, -1


@pytest.mark.parametrize("source", [PLAIN, TYPED, LOOSE], ids=["plain", "flow", "loose"])
def test_after_any_edits_the_program_is_that_of_a_fresh_parse(source):
    chance, memory = random.Random(1), ParseMemory()
    for _ in range(12):
        for text, cursor in edits(source, chance):
            assert snapshot(parse(text, cursor, memory)) == snapshot(parse(text, cursor)), text


def test_a_mistake_is_found_after_a_run_of_statements_that_is_skipped():
    memory, text = ParseMemory(), "class A { a = 1; b() {} c\n d() { e; f\n g\n h; } }"
    for at in range(len(text)):
        for typed in (text, text[:at] + "(" + text[at:]):
            assert snapshot(parse(typed, -1, memory)) == snapshot(parse(typed)), typed


def test_an_earlier_program_is_neither_changed_nor_shared():
    memory = ParseMemory()
    earlier = parse(LOOSE, -1, memory)
    before = snapshot(earlier)
    later = parse(LOOSE.replace("total = 0", "total = a."), -1, memory)
    assert snapshot(earlier) == before
    assert not set(objects_of(earlier)) & set(objects_of(later))


def test_a_phrase_that_an_edit_did_not_touch_is_not_copied_again():
    memory = ParseMemory()
    earlier, later = (
        memory.copy(memory.attempt(javascript(), draft_of(LOOSE + last))) for last in (";a", ";a.b")
    )
    assert later.statements[1] is earlier.statements[1]


def test_a_reused_phrase_counts_towards_the_limit_on_nesting():
    memory, outer = ParseMemory(), limits.MAX_NESTING - 2
    texts = ["{" * depth + " ; [[a]]; " + "}" * outer for depth in (outer, outer + 1)]
    assert run_deep(lambda: parse(texts[0], -1, memory)).refusal is None
    assert "nested" in run_deep(lambda: parse(texts[1], -1, memory)).refusal.message
