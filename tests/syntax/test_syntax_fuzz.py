import random

import pytest

from analysis.syntax.parser import parse
from analysis.syntax.walk import path_to
from tests.syntax.syntax_support import check_offsets, valid

PLAIN = """\
import shelf, { stack as pile } from "./shelf.js";
/** A crate. */
export class Crate extends shelf.Box {
  static #count = 0;
  get größe() { return `${this.width}😀${Crate.#count}`; }
  async *open({ lid = true, ...rest }, [first, , last]) {
    outer: for await (const item of pile(rest)) {
      switch (item?.kind) { case /a[/]/g: continue outer; default: yield* item; }
    }
    try { do first--; while (last); } catch { throw new Error('stuck'); }
  }
}
export default (a) => <Crate size={a.size} {...a}>one & <b>two</b></Crate>;
"""
TYPED = """\
// @flow
import { type Lid, open } from "./lid";
export type Crate = {| +size: ?number, ...Lid, weigh: string => void |};
enum Side { Top }
function pack<T>(crate: Crate, extra?: T = (open: any)): Array<T> {
  class Slot { held: T = extra; }
  return [new Slot<T>().held];
}
"""


def mangled(text, chance):
    for _ in range(chance.randint(1, 2)):
        start = chance.randint(0, len(text))
        origin = chance.randint(0, len(text))
        splice = text[origin : origin + chance.choice([0, 0, 3, 20])]
        text = text[:start] + splice + text[start + chance.choice([0, 1, 5, 30, len(text)]) :]
    return text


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
