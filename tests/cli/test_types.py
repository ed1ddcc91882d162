"""`weir types`. Whether TypeScript accepts the files is for the benchmark `declarations` to say."""

import os
from pathlib import Path

import pytest

DECLARED = {
    "the uses give a type where nobody calls": (
        "export function area(box) { return box.width * box.height; }",
        "export declare function area(box: { width: number; height: number }): number;",
    ),
    "what one caller adds is not required": (
        "export function wide(box) { return box.width > 2; }\nwide({ width: 1, colour: 'red' });",
        "wide(box: { width?: number; colour?: string }): boolean;",
    ),
    "a caller's word is any string": (
        "export function shout(word) { return word.toUpperCase(); }\nshout('a'); shout('b');",
        "shout(word: string): string;",
    ),
    "what it tests for is accepted": (
        "export function size(x) { if (typeof x === 'number') return x; return x.length; }\nsize('a');",
        "size(x: string | number): number;",
    ),
    "what takes anything is not held to its caller": (
        "export function show(x) { console.log(x); }\nshow(1);",
        "show(x: unknown): void;",
    ),
    "a default gives a type": (
        "export function pad(options) { options = options || {}; return ' '.repeat(options.width || 2); }",
        "pad(options?: { width?: number }): string;",
    ),
    "an argument that moves along is optional": (
        """export function get(options, done) {
          if (typeof options === "function") { done = options; options = {}; }
          done(options.id);
        }""",
        "done?: (",
    ),
    "a callback": (
        "export function count(visit) { visit(1, 'a'); }",
        "count(visit: (arg1: number, arg2: string) => void): void;",
    ),
    "the result is the argument": ("export const same = (x) => x;", "same<T>(x: T): T;"),
    "the result holds the argument": (
        "export const box = (value) => ({ value });",
        "box<T>(value: T): { value: T };",
    ),
    "the result is an element": (
        "export const first = (list) => list[0];\nfirst([]);",
        "first<T>(list: T[]): T;",
    ),
    "the result is the callback's": ("export const run = (task) => task();", "run<T>(task: () => T): T;"),
    "the result is the argument or a list of it": (
        "export const list = (x) => (Array.isArray(x) ? x : [x]);",
        "list<T>(x: T | T[]): T[];",
    ),
    "a flag that only prevents an error is optional": (
        "export function check(n, lenient) { if (n > 1 && !lenient) throw new Error(); }",
        "check(n: number, lenient?: boolean): void;",
    ),
    "one name or a list of them": (
        "export function on(n) { if (!Array.isArray(n)) n = [n]; for (const each of n) each.trim(); }",
        "on(n: string[] | string): void;",
    ),
    "a large shape has a name": (
        "export function createUser(id) { return { id: id * 1, a: 1, b: 2, c: 3, name: '' }; }",
        "createUser(id: number): User;\n\nexport interface User {\n  id: number;",
    ),
    "so has a recursive one": (
        "export function makeTree(n) { return { left: n ? makeTree(n - 1) : null }; }",
        "export interface Tree {",
    ),
    "prototypes make a class": (
        """function Point(x) { this.x = x * 1; }
        Point.prototype.move = function (by) { this.x += by * 1; return this; };
        module.exports = Point;""",
        "class Point {\n  constructor(x: number);\n  x: number;\n  move(by: number): this;\n}",
    ),
    "a class that works without new": (
        "function Point() { if (!(this instanceof Point)) return new Point(); }\nmodule.exports = Point;",
        "declare function Point(): Point;",
    ),
    "a base from Node": (
        "exports.Bus = class Bus extends require('events').EventEmitter { emit() {} };",
        'import { EventEmitter } from "node:events";\n\nexport declare class Bus extends EventEmitter',
    ),
    "an override keeps its base's signature": (
        "export class A { run(n) { return n * 2; } }\nexport class B extends A { run() { return ''; } }",
        "class B extends A {\n  run(): string;\n  run(n: number): number;\n}",
    ),
    "one method gets and sets": (
        "export class A { name(text) { if (text === undefined) return 'a'; text.trim(); return this; } }",
        "  name(text: string): this;\n  name(): string;",
    ),
    "comments and written types stay": (
        "/**\n * Greets.\n * @param {Date} [when]\n */\nexport function greet(when) {}",
        "/**\n * Greets.\n * @param {Date} [when]\n */\nexport declare function greet(when?: Date): void;",
    ),
    "a function with members": (
        "function make() {}\nmake.version = '1';\nmodule.exports = make;",
        "declare namespace make {\n  export { version };\n}\nexport = make;",
    ),
    "names that can't be declared": (
        "exports.delete = 1;\nexports['a \"b\"'] = { '1x': 1, '*/': 2 };",
        'const _ab: { "1x": number; "*/": number };\n\nexport { _delete as delete, _ab as "a \\"b\\"" };',
    ),
    "a type parameter hides no class": (
        "export class T {}\nexport const pair = (a) => [a, new T()];",
        "pair<U>(a: U): (U | T)[];",
    ),
    "a subclass of Array": ("export class List extends Array {}", "class List extends Array<any> {"),
    "a variable with no value yet": ("export let later;", "const later: any;"),
    "a global that a class hides": (
        "export class Date {}\nexport const now = new globalThis.Date();",
        "const now: globalThis.Date;",
    ),
}


@pytest.mark.parametrize("case", DECLARED)
def test_what_is_declared(command, case):
    source, expected = DECLARED[case]
    assert command("types", "--out", "out", files={"package.json": "{}", "a.js": source}).returncode == 0
    assert expected in Path("out/a.d.ts").read_text()


def test_modules_keep_their_folders_and_import_each_other(command):
    files = {
        "package.json": "{}",
        "lib/point.cjs": "module.exports = class Point { constructor(x) { this.x = x; } };",
        "index.mjs": "import Point from './lib/point.cjs'; export { Point }; export let o = new Point(0);",
        "page.js": "var shared = 1;",
    }
    run = command("types", "--out", "out", files=files)
    assert run.stdout == "Wrote 2 declaration files to out.\n"
    assert "constructor(x: number);" in Path("out/lib/point.d.cts").read_text()
    index = Path("out/index.d.mts").read_text()
    assert 'import Point from "./lib/point.cjs";' in index
    assert "export declare const o: Point;\n\nexport { Point };" in index


def test_a_second_run_beside_the_source_writes_the_same(command):
    files = {
        "package.json": "{}",
        "a.js": "exports.f = (x) => [x.n];",
        "b.js": "exports.y = require('./a').f({ n: 1 });",
    }
    command("types", "--out", ".", files=files)
    first = {name: Path(name).read_text() for name in ("a.d.ts", "b.d.ts")}
    assert "y: number[]" in first["b.d.ts"]
    assert command("types", "--out", ".").returncode == 0
    assert {name: Path(name).read_text() for name in first} == first


def test_it_overwrites_only_its_own_files(command):
    command("types", "--out", "out", files={"a.js": "export let a = 1;", "b.js": "export let b = 1;"})
    run = command("types", "--out", "out", files={"a.js": "export let a = '';", "out/b.d.ts": "// mine"})
    assert (run.returncode, "b.d.ts' was not written by Weir" in run.stderr) == (2, True)
    assert Path("out/b.d.ts").read_text() == "// mine"
    assert "a: number" in Path("out/a.d.ts").read_text()
    os.remove("out/b.d.ts")
    command("types", "--out", "out")
    assert "a: string" in Path("out/a.d.ts").read_text()


def test_a_broken_file_is_left_out_of_a_folder(command):
    run = command("types", "--out", "out", files={"a.js": "export let a;", "b.js": "\nexport let = ;"})
    assert (run.returncode, os.listdir("out")) == (0, ["a.d.ts"])
    assert run.stderr.startswith("weir: Left out b.js:2: ")


@pytest.mark.parametrize(
    ("arguments", "files", "reason"),
    [
        (["nowhere"], {}, "There is no file or folder 'nowhere'"),
        ([], {"a.txt": ""}, "There is no JavaScript file"),
        (["a.js"], {"a.js": "export let = ;"}, "a.js:1: "),
        (["a.js"], {"a.js": b"\0\1\2" * 50}, "binary"),
        ([], {"a.js": "var a;"}, "only scripts"),
        ([], {"a.js": "export {};", "out": ""}, "'out' is not a folder"),
        ([], {"a.js": "export {};", "a.jsx": "export {};"}, "would both be declared"),
        ([], {"a.js": "export {};", "weir.json": "{"}, "weir.json:1"),
    ],
)
def test_bad_input_gets_one_line(command, arguments, files, reason):
    run = command("types", *arguments, "--out", "out", files=files)
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (2, "", 1)
    assert reason in run.stderr
