"""After any edits, the editor, the command, its workers and its cache all agree with a fresh run."""

import random
import re
from dataclasses import replace

import pytest

# Each `«a¦b»` is a place to edit. shapes.js, store.js and main.js import each other in a cycle.
FILES = {
    "shapes.js": """«¦// a comment that moves everything
¦»import { count } from "./store.js";
export «¦async »function make(size«¦ = 1») { return { «width¦height»: size, total: count() }; }
export function area(shape) { «¦if (!shape) return 0; »return shape.«width¦widht¦depth» * 2; }
export function find(name) { return name ? { name } : «null¦{ name: "" }¦undefined»; }
export function label(text) { «¦if (text.trim) »return text.«trim()¦length¦toFixed()»; }
export «const¦let» limit = «10¦"ten"¦() => 10»;
export «class Box { open() {} }¦class Box { shut() {} }¦const Box = () => ({ open() {} });»
«¦export function spare() { return [1].map((each) => each); }»
""",
    "store.js": """import { run } from "./main.js";
export * from "./«shapes¦extra».js";
export function «count¦tally»() { return «1¦"one"¦run¦{ big: 1 }»; }
export const registry = { «items: []¦entries: []¦» };
export function mode(fast) { return fast ? "fast" : «"slow"¦"lazy"»; }
""",
    "main.js": """import { make, area, find, label, limit, Box, count, registry, mode } from "./store.js";
import data from "./data.json";
import old from "./old.cjs";
export function run() { return make(2).width.toFixed() + area(«{ width: 1 }¦null¦»); }
export function show(name) { return find(name).name + label(«"a"¦3»); }
export function more() { new Box().open(); return limit.toFixed() + count().toFixed(); }
export function list(a) { return mode(a) === "slow" && registry.items.length; }
export function read() { return data.«port¦host».toFixed() + old.size.toFixed(); }
""",
    "extra.js": "export const «make¦other» = () => ({ width: «1¦'1'» });\n«¦registry.items = 1;»",
    "old.cjs": "«exports.size¦module.exports.length¦module.exports» = «1¦'1'¦{ size: 2 }»;\n",
    "data.json": '{ "«port¦host»": «80¦"80"» }',
    "types.js": """«¦
¦»/** @typedef {{ id: «number¦string¦import("./deep.js").Id» }} «User¦User¦Person» */
export {};
""",
    "deep.js": "/** @typedef {«number¦string¦boolean»} Id */\nexport {};\n",
    "typed.js": """// @ts-check
/** @param {import("./types.js").User} user */
export function greet(user) { return user.id; }
greet({ id: «1¦"1"» });
""",
    "caller.js": """// @ts-check
import { greet } from "./typed.js";
greet({ id: «1¦"1"» });
""",
    "greeting.js": "export const greet = (user) => `Hello, ${user.«emial¦email¦nmae»}`;\n",
    "signup.js": """import { greet } from "./«greeting¦greeting¦typed».js";
import { guest } from "./guests.js";
export const welcome = () => greet(«guest¦{ email: "a" }¦{ phone: 1 }»);
""",
    "guests.js": 'export const guest = { «email¦phone¦emial»: "a" };\n',
    "first.js": """«var shared¦var other¦window.shared» = { «go¦stop»() {} };
«¦String.prototype.shout = function () {};»
""",
    "second.js": "shared.go();\n«¦'a'.shout();»\n",
    "globals.d.ts": "declare const «shared¦unused»: { «go¦halt»(): void };\n",
    "weir.json": '{ «¦"profile": "strict"¦"rules": { "possibly-null": "off" }¦"exclude": ["second.js"]» }',
}
SOURCES = sorted(name for name in FILES if name.endswith("js"))
CHOICE = re.compile(r"«(.*?)»", re.S)


class History:
    def __init__(self, folder, seed):
        self._folder = folder
        self._random = random.Random(seed)
        self._choices = {name: [0] * len(CHOICE.findall(text)) for name, text in FILES.items()}
        folder.save({"package.json": "{}"} | {name: self._text(name) for name in FILES})

    def step(self):
        folder = self._folder
        name = self._random.choice(SOURCES * 4 + ["shapes.js"] * 10 + list(FILES))
        choices = self._choices[name]
        choices[self._random.randrange(len(choices))] += self._random.randint(1, 2)
        action = self._random.choice(["save"] * 8 + ["type"] * 8 + ["cut", "close", "delete", "garble"])
        text = self._text(name)
        if action == "close":
            folder.close(name)
        elif action in ("type", "cut") and name in SOURCES:
            folder.type(name, text if action == "type" else text[: self._random.randrange(len(text))])
        elif action in ("delete", "garble") and name != "weir.json":
            folder.save({name: None if action == "delete" else b"\x01\x02\x03" * 20})
        else:
            folder.save({name: text})

    def _text(self, name):
        choices = iter(self._choices[name])

        def choose(match):
            options = match[1].split("¦")
            return options[next(choices) % len(options)]

        return CHOICE.sub(choose, FILES[name])


def results(folder, backwards=False):
    names = [name for name in SOURCES if name in folder.open or (folder.root / name).exists()]
    found = {name: folder.diagnostics(name) for name in (names[::-1] if backwards else names)}
    return [each for name in names for each in found[name]]


@pytest.mark.parametrize("seed", range(4))
def test_the_editor_agrees_with_a_fresh_run(folder, seed):
    history, codes = History(folder, seed), set()
    for step in range(30):
        history.step()
        found = results(folder)
        assert found == results(folder.fresh(), backwards=True), f"after step {step}"
        codes |= {each.code for each in found}
    assert len(codes) >= 4


@pytest.mark.parametrize("seed", range(100, 102))
def test_the_command_agrees_with_the_editor(folder, seed):
    history = History(folder, seed)
    for step in range(1, 25):
        history.step()
        folder.save(dict(folder.open))
        expected = [
            replace(each, fixes=tuple(f for f in each.fixes if f.is_sure)) for each in results(folder)
        ]
        if step % 12 == 0:
            assert folder.check(use_cache=False) == expected, f"after step {step}"
            assert folder.check(jobs=2, use_cache=step == 12) == expected, f"after step {step}"
        assert folder.check() == expected, f"after step {step}"


LIBRARY = """export function used(text) { const size = text.length; return { size }; }
export function unused() { return 1; }
"""


@pytest.mark.parametrize(
    ("old", "new", "checked"),
    [
        ("const size", "/* why */\n\n const size", 1),
        ("const size = text.length; return { size }", "const n = text.length; return { size: n }", 1),
        ("text.length;", "text.length; console.log(1);", 3),
        ("return 1;", "return [1].map((each) => each + 1);", 1),
        ("{ size }", "{ length: size }", 3),
    ],
)
def test_dependents_are_checked_again_only_if_the_fingerprint_changes(folder, old, new, checked):
    importer = 'import { used } from "./library.js";\nused("a").size.toFixed();\n'
    files = {"library.js": LIBRARY, "a.js": importer, "b.js": importer, "apart.js": "export const a = 1;"}
    folder.save(files)
    assert [folder.codes(name) for name in files] == [[]] * 4
    before = folder.workspace.session.files_checked
    folder.type("library.js", LIBRARY.replace(old, new))
    for name in files:
        folder.diagnostics(name)
    assert folder.workspace.session.files_checked - before == checked


@pytest.mark.parametrize(
    ("main", "other", "code"),
    [
        (
            'import { cart } from "./other.js";\nif (cart.isEmpty) console.log(1);',
            "export const cart = { isEmpty(«¦name») { return this.size === 0; }, size: 1 };",
            "uncalled-function",
        ),
        (
            'import { Kiln } from "./other.js";\nnew Kiln().on("fierd", () => {});',
            'import E from "events";\nexport class Kiln extends E { f() { this.emit("«fired¦cooled»"); } }',
            "unknown-event",
        ),
        (
            'import { Slides } from "./other.js";\nexport const show = <Slides />;',
            "export class Slides { render() { return this.props.slides«¦?».length; } }",
            "missing-prop",
        ),
        (
            "export const game = { score: 0 };\ngame.socre = game.score + 1;",
            "export const show = (game) => game.«score¦socre»;",
            "misspelt-write",
        ),
    ],
)
def test_a_report_follows_code_in_another_file_that_nothing_calls(folder, main, other, code):
    before, after = (CHOICE.sub(lambda found, at=at: found[1].split("¦")[at], other) for at in (0, 1))
    folder.save({"main.js": main, "other.js": before})
    assert folder.codes("main.js") == [code]
    folder.type("other.js", after)
    assert folder.codes("main.js") == []
