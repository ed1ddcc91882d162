"""An edit that changes only read-only statements, comments or layout keeps the solution, and equals a fresh
run.
"""

import gc
import random
import re

import pytest

from analysis import run_deep
from analysis.declarations.model import Place

# Each `§` is a place where a statement may be typed.
SHOP = """\
const { round } = require("./money.js");
§
/** @typedef {{ id: number, tags: string[] }} Item */
const LIMIT = 3;
class Cart {
  /** @param {string} owner */
  constructor(owner) { § this.owner = owner; this.items = []; this.note = null; § }
  get size() { return this.items.length; }
  /** @param {Item} item */
  add(item, count = 1) {
    §
    if (!this.note) { § this.note = "new"; } §
    for (let i = 0; i < count; i++) { § this.items.push(item); § }
    Object.defineProperty(this, "last", { value: item });
    § return item.id + this.last.id;
  }
  total(prices) {
    let sum = 0, cheapest = null;
    this.items.forEach((item) => { § sum += prices[item.id]; cheapest = item; § });
    try { § sum = round(sum); } catch (error) { § }
    switch (typeof sum) { case "number": § break; default: § }
    § return { sum, cheapest, owner: this.owner.nope };
  }
}
function open(owner) { § const cart = new Cart(owner); cart["key" + LIMIT] = 1; § return cart; }
/** @param {Cart} cart */
function weigh(cart) { return cart.items.length; }
weigh(open("Cy"));
open("Ada").total({ 1: 2 }).sum.toFixed();
§
module.exports = { Cart, open };
"""
OTHERS = {
    "package.json": "{}",
    "money.js": '/** @param {import("./shop.js").Item|number} n */\nexports.round = (n) => Math.round(n);\n',
    "main.js": 'const { open } = require("./shop.js");\nopen("Bo").add({ id: 1, tags: [] }).nope();\n',
}
STATEMENTS = [
    *["", "// why\n", "/* a\n b */", "\n\n  ", "co", "this.;", "item.;", "const x = ;"],
    *["item.tags.length;", "const n = this.owner.length; n.nope;", "var v = [sum, LIMIT]; v[0];", "let u;"],
    *["const { id, nope } = item;", "cheapest.id;", "this.note.length;", "`${owner}` - 1;", "!count;"],
    *['const s = "a"; s.nope();', '"a".padEnd(2);', "this.size;", "cart.owner.trim;", "error.message;"],
    *["round(1);", "this.extra = 1;", "arguments;", "/** @type {Item} */ const t = 1;"],
]


def fill(statements):
    remaining = iter(statements)
    return re.sub("§", lambda _: next(remaining), SHOP)


def answers(folder, offsets):
    workspace, path = folder.workspace, folder.path("shop.js")

    def ask():
        found = [workspace.diagnostics(folder.path(name)) for name in ("shop.js", "main.js")]
        return found + [(workspace.hover(path, at), workspace.definitions(path, at)) for at in offsets]

    return run_deep(ask)


def contents(thing, seen):
    """All that lowering has put into it, with each object numbered in the order that it is met."""
    if isinstance(thing, Place):
        return thing.path, thing.start, thing.end
    if isinstance(thing, list | tuple):
        return [contents(each, seen) for each in thing]
    if isinstance(thing, dict):
        return {key: contents(value, seen) for key, value in thing.items()}
    if not type(thing).__module__.startswith("analysis"):
        return thing
    if id(thing) in seen:
        return seen[id(thing)]
    seen[id(thing)] = len(seen)
    cached = ("types", "annotated_types", "annotated", "digest", "known_key_place", "pause")
    names = [name for name in sorted(thing.__getstate__()) if name not in cached and name[0] != "_"]
    return {name: contents(getattr(thing, name), seen) for name in names}


def lowered(folder):
    return contents(run_deep(lambda: folder.workspace.session.solved(folder.path("shop.js"))).module, {})


def solves_after(folder, text):
    solutions = folder.workspace.session.solutions
    before = solutions.solved_afresh
    folder.type("shop.js", text)
    folder.diagnostics("shop.js")
    return solutions.solved_afresh - before


@pytest.fixture
def shop(folder):
    folder.save(OTHERS | {"shop.js": SHOP.replace("§", "")})
    solves_after(folder, SHOP.replace("§", ""))
    return folder


@pytest.mark.parametrize("seed", range(2))
def test_a_revised_solution_equals_a_fresh_one(shop, seed):
    chance, places, solves = random.Random(seed), SHOP.count("§"), 0
    for step in range(20):
        statements = [""] * places
        for _ in range(2):
            statements[chance.randrange(places)] = chance.choice(STATEMENTS)
        text = fill(statements)
        solves += solves_after(shop, text)
        fresh = shop.fresh()
        assert lowered(shop) == lowered(fresh), f"after step {step}"
        offsets = chance.sample([word.start() for word in re.finditer(r"\w+", text)], 25)
        offsets += [text.index(word) + 1 for word in (".id +", ".last", ".owner.nope")]
        assert answers(shop, offsets) == answers(fresh, offsets), f"after step {step}"
    assert solves < 18


@pytest.mark.parametrize("seed", range(2))
def test_typing_in_one_function_gives_the_module_of_a_fresh_run(shop, seed):
    """The other functions are not lowered again, but only moved."""
    chance, statements = random.Random(seed), [""] * SHOP.count("§")
    for step in range(40):
        statements[chance.randrange(len(statements))] = chance.choice(STATEMENTS)
        solves_after(shop, fill(statements))
        assert lowered(shop) == lowered(shop.fresh()), f"after step {step}"


def test_only_the_edited_function_and_those_around_it_are_lowered_again(shop):
    earlier = run_deep(lambda: shop.workspace.session.solved(shop.path("shop.js"))).module
    shop.type("shop.js", typed("item.tags;"))
    source = shop.workspace.session.project.sources.get(shop.path("shop.js"))
    later = run_deep(lambda: source.module_to_revise(earlier))
    assert [each.name for each in later.templates if each.module is later] == ["", "Cart", "add"]


def test_a_function_that_stops_being_an_assertion_changes_its_callers(folder):
    text = "function must(it) { § if (!it) throw 1; }\nexport function f(a) { must(a); return a.b; }\n"
    for statement in ("", "it;"):
        folder.type("shop.js", text.replace("§", statement))
        assert lowered(folder) == lowered(folder.fresh())


def typed(statement):
    return SHOP.replace("§ return item.id", f"{statement} return item.id").replace("§", "")


@pytest.mark.parametrize(
    "statement", ["// why\n", "ite;", "item.;", "const { id } = item;", "const n = this.items.length * 2; n;"]
)
def test_a_read_only_statement_needs_no_solving(shop, statement):
    assert solves_after(shop, typed(statement)) == 0


@pytest.mark.parametrize("statement", ["this.extra = 1;", "round(1);", "if (count) {}", "this.size;"])
def test_what_acts_or_branches_or_calls_a_getter_is_solved_afresh(shop, statement):
    assert solves_after(shop, typed(statement)) == 1


def test_a_fault_in_a_read_only_statement_is_reported_and_goes_with_it(shop):
    before = shop.codes("shop.js")
    assert solves_after(shop, typed("const text = 'a'; text.nope.x;")) == 0
    assert sorted(shop.codes("shop.js")) == sorted([*before, "missing-property"])
    assert solves_after(shop, typed("")) == 0
    assert shop.codes("shop.js") == before


def test_a_changed_body_takes_over_the_other_functions(shop):
    def templates():
        module = run_deep(lambda: shop.workspace.session.solved(shop.path("shop.js"))).module
        return list(module.templates)

    before = templates()
    assert solves_after(shop, typed("this.extra = item.id;")) == 1
    assert [each.name for each in templates() if each not in before] == ["", "Cart", "add"]
    fresh, offsets = shop.fresh(), range(0, len(typed("")), 7)
    assert lowered(shop) == lowered(fresh)
    assert answers(shop, offsets) == answers(fresh, offsets)


def test_the_first_mention_of_a_function_is_seen_from_another(folder):
    text = "function helper() { return 1; }\nexport function main() { § }\n"
    for statement in ("", "helper;", "helper();", ""):
        folder.type("shop.js", text.replace("§", statement))
        assert lowered(folder) == lowered(folder.fresh())


def test_a_changed_body_leaves_the_module_of_the_package_pass_whole(shop):
    finished = run_deep(lambda: shop.workspace.session.passes.finish(shop.path("shop.js")))
    before = contents(finished.modules[shop.path("shop.js")], {})
    assert solves_after(shop, typed("round(1);")) == 1
    assert contents(finished.modules[shop.path("shop.js")], {}) == before


def test_the_package_pass_outlasts_a_read_only_statement(shop):
    passes, path = shop.workspace.session.passes, shop.path("shop.js")
    before = run_deep(lambda: passes.finish(path))
    solves_after(shop, typed("const tags = item.tags;"))
    assert run_deep(lambda: passes.finish(path)) is before
    solves_after(shop, typed("item.tags = [];"))
    assert run_deep(lambda: passes.finish(path)) is not before


def test_a_read_only_statement_leaves_nothing_for_the_collector(shop):
    for statement in ("item;", "item.;"):
        solves_after(shop, typed(statement))
    gc.collect()
    solves_after(shop, typed("item.id;"))
    assert gc.collect() < 100


@pytest.mark.parametrize(
    ("first", "second", "solves"),
    [
        ("round(cou);", "round(coun);", 0),
        ("round(coun);", "round(count);", 1),
        ("round(Mat);", "round(Math);", 1),
        ("round(this.ow);", "round(this.own);", 0),
        ("round(this.owne);", "round(this.owner);", 1),
        ("round(this.owner);", "round(this.owne);", 1),
        ("this.items.pu(1);", "this.items.pus(1);", 0),
        ("this.items.pus(1);", "this.items.push(1);", 1),
        ("round(one, two);", "round(on, tw);", 1),
    ],
)
def test_one_unknown_name_is_as_good_as_another(shop, first, second, solves):
    solves_after(shop, typed(first))
    assert solves_after(shop, typed(second)) == solves
    fresh, offsets = shop.fresh(), [typed(second).index(second) + at for at in range(len(second))]
    assert lowered(shop) == lowered(fresh)
    assert answers(shop, offsets) == answers(fresh, offsets)


def test_a_solve_that_an_edit_interrupts_is_dropped(folder):
    text = "".join(f"export function f{n}(a) {{ return a.b + a.c; }}\n" for n in range(1000))
    folder.type("long.js", text + "null.first;")
    assert not run_deep(lambda: folder.workspace.prepare(folder.path("long.js"), True))
    folder.type("long.js", text + "(1).second();")
    assert folder.codes("long.js") == ["missing-property"]


def test_a_read_only_statement_in_a_branch_that_no_call_takes_is_checked(folder):
    text = "function show(isLoud) { if (isLoud) { § } }\nshow(false);\n"
    for statement, codes in [("", []), ("'a'.nope();", ["missing-property"]), ("", [])]:
        folder.type("main.js", text.replace("§", statement))
        assert folder.codes("main.js") == codes


def test_a_retired_solution_leaves_little_for_the_collector(shop):
    for count in range(1, 5):
        gc.collect()
        solves_after(shop, typed("round(1);" * count))
        shop.workspace.session.solutions.free_retired()
    assert gc.collect() < 300


@pytest.mark.parametrize("subject", ["headers", "make()"])
def test_a_dot_is_completed_from_the_solution_before_it(folder, subject):
    before = f'const headers = {{ "content-type": 1, size: 2 }};\nconst make = () => headers;\nmake({subject}'
    folder.type("main.js", before + ");")
    folder.diagnostics("main.js")
    folder.type("main.js", before + ".);")

    def complete(where):
        return run_deep(lambda: where.workspace.completions(where.path("main.js"), len(before) + 1))

    solutions = folder.workspace.session.solutions
    solves = solutions.solved_afresh
    found = complete(folder)
    assert solutions.solved_afresh == solves
    assert found == complete(folder.fresh())
    assert "content-type" in [item.label for item in found.items]
