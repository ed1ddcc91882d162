"""Edits leave next to nothing for the collector, which in turn keeps out of their way."""

import gc
import sys
import weakref

from analysis.ir.constraints import Copy
from analysis.workspace.memory import Collector

TEXT = """
/** @typedef {{ id: number, tags: string[] }} Item */
/** @param {Item["tags"]} tags */
export function count(tags) { return tags.map((tag) => tag.trim()).length; }
count.itself = count;
"""


class Cycle:
    def __init__(self):
        self.itself = self


def test_jsdoc_and_a_function_that_holds_itself_leave_no_garbage(folder):
    for calls in range(100, 105):
        gc.collect()
        folder.type("main.js", TEXT + "count(['a']);" * calls)
        assert folder.codes("main.js") == []
        folder.workspace.session.solutions.free_retired()
    assert gc.collect() == 0


def test_an_imported_module_is_freed_with_the_last_solution_that_uses_it(folder):
    folder.write({"main.js": 'import { count } from "./lib.js"; count([]).trim();', "lib.js": ""})
    for calls in range(100, 105):
        gc.collect()
        folder.type("lib.js", TEXT + "count(['a']);" * calls)
        assert (folder.codes("lib.js"), folder.codes("main.js")) == ([], ["missing-property"])
        folder.workspace.session.solutions.free_retired()
    assert gc.collect() == 0


def test_freeing_a_deep_chain_of_acyclic_objects_spares_their_neighbours():
    """It can fail only in the compiled build; see `scripts/compile.py`."""
    made = [Copy(0, 7) for _ in range(2000)]
    kept, chain = made[::2], []
    while made:
        chain = [made.pop(), chain]
    del chain
    assert {each.source for each in kept} == {7}


def test_neither_loading_nor_live_solutions_bring_on_a_collection():
    collector = Collector()
    gc.collect()
    garbage = weakref.ref(Cycle())
    solution = [[] for _ in range(200_000)]
    collector.while_typing(work=0)
    for _ in range(100):
        collector.note_edit()
    collector.while_typing(work=len(solution) // 4)
    assert garbage() is not None
    collector.while_typing(work=0)
    assert garbage() is None


def test_frozen_garbage_waits_until_there_is_much_of_it():
    collector = Collector()
    garbage = weakref.ref(Cycle())
    collector.after_background_work()
    collector.when_idle(0, is_long_pause=True)
    garbage().contents = [object() for _ in range(sys.getallocatedblocks() // 5)]
    collector.when_idle(0, is_long_pause=False)
    assert garbage() is not None
    collector.when_idle(0, is_long_pause=True)
    assert garbage() is None
