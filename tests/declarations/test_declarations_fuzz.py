"""Seeded and quick. Set WEIR_FUZZ_ROUNDS for a long run."""

import os
import random
import re

from analysis.declarations.binding.names import resolve_value
from analysis.declarations.model import Interface, Place, TypeOf
from analysis.declarations.parsing import jsdoc
from analysis.declarations.parsing.documentation import render
from analysis.declarations.parsing.type_parser import parse_type
from analysis.declarations.printing import show
from analysis.syntax.tree import Comment

ROUNDS = int(os.environ.get("WEIR_FUZZ_ROUNDS", "1500"))

TYPES = """<T extends A.B>(this: T, {a}: C, ...b: [x?: 1, ...T[]]) => asserts a is keyof typeof import("m").x
{ readonly [K in keyof T as `a${K}`]-?: T[K] extends (infer U extends 1)[] ? U : -1n }
{ get a(): 1; set a(v); new <T>(): T; [k: string]: 'x\\u0041'; [Symbol.iterator]?(): void }
function(new:A, ?Array.<!Object<string,*>>=, ...number): {a, b: string?}
{| +a: ?T => U, ...B, [string]: $Keys<C>, m<T: X = Y>(string, b?: 1): void |}""".splitlines()

COMMENT = """/** Text {@link a b} `c` <b>
 * @template {A} T, [U=1]
 * @param {Object[]} [a=[1]] - text
 * @param {...T} a[].b.c
 * @returns {a is T}
 * @typedef {Object} D @property {{x: 1}} [e.f]
 * @callback G @this H @type I
 * @example <caption>j</caption> ```k``` */"""

FILE = """import a, { type b as c } from "./index"; import d = require("fs"); export import e = f.g;
export declare abstract class h<T> extends i<T> implements c { private constructor(); static j: typeof h }
export class i<U> extends h<U[]> { constructor(u: U); get k(): U } export * from "./index";
export namespace f.g { const enum l { m = 1, "n" } function o(): void; function o(p): 1 }
declare global { var q: 1, r } declare module "./index" { interface h<V> { s: V } }
export type t<A = 1> = { a: A }; export default h; export { a, c, d as u }; export = f;"""


def mutations(texts, rounds):
    chance = random.Random(1)
    samples = [re.findall(r"\w+|\s+|=>|\.\.\.|.", text) for text in texts]
    for _ in range(rounds):
        pieces = list(chance.choice(samples))
        for _ in range(chance.randint(1, 5)):
            at = chance.randint(0, len(pieces))
            pieces[at : at + chance.choice([0, 1, 1, 2, 8])] = chance.choices(
                chance.choice(samples), k=chance.randint(0, 2)
            )
        yield "".join(pieces)


def test_any_text_is_some_type(bundled):
    for text in mutations(TYPES, ROUNDS):
        for flow in (False, True):
            assert show(parse_type(text, bundled.globals, Place("a.js", 0, 0), flow)), text


def test_any_comment_is_read_and_its_names_are_where_it_says(bundled):
    for text in mutations([COMMENT], ROUNDS):
        comment = Comment(0, len(text), text)
        for parameter in jsdoc.read(comment, bundled.globals, "a.js").parameters.values():
            assert show(parameter.type), text
        for entity in jsdoc.definitions(comment, bundled.globals, "a.js"):
            assert text[entity.place.start : entity.place.end] == entity.name, text
        markdown = render(text)
        assert "`" in markdown or "<" not in markdown, text


def test_every_name_that_a_broken_file_exports_has_a_meaning(module):
    for text in mutations([FILE], ROUNDS // 5):
        found = module(text)
        for name in found.exported_names():
            entity = found.exported(name)
            assert entity.type or entity.value or entity.namespace, text
            if isinstance(entity.type, Interface):
                assert show(entity.type.shape), text
            if entity.value is not None:
                assert show(entity.value), text
            resolve_value(TypeOf([name, "j", "j"], found))
