"""Generated types of every form, in JSDoc and in typings, and other files that use what they annotate."""

import random

import pytest

from analysis import run_deep

NAMES = [
    "string", "number", "any", "unknown", "never", "void", "null", "object", "Object", "Function", "this",
    '"a"', "1", "true", "Date", "T", "Missing", "Missing.Inner", "Tree", "Loop", "Store", "Store.Options",
    "Colour", 'import("./shapes")', 'import("./shapes").Tree', 'import("./kind")', 'import("./kind").Inner',
    'import("./nowhere")', 'typeof import("./kind")', 'typeof import("./shapes")', "typeof globalThis",
    "typeof missing", "{}", "[]",
]  # fmt: skip
FORMS = [
    "A[]", "Array<A>", "Promise<A>", "Map<A, B>", "Record<A, B>", "Partial<A>", "Pick<A, B>", "Awaited<A>",
    "ReturnType<A>", "Parameters<A>", "Box<A>", "(A | B)", "(A & B)", "[A, B]", "[A, ...B[]]",
    "[first: A, rest?: B]", "keyof A", "A[B]", "readonly A[]", "{ x: A, y?: B }", "{ [key: string]: A }",
    "{ [K in keyof A]?: B }", "{ [K in A as `on${K}`]: B }", "`id-${A}`", "((value: A) => B)",
    "((...all: A) => B)", "(new (value: A) => B)", "(<U extends A>(value: U) => U)",
    "((value: A) => value is B)", "((this: A) => B)", "(A extends B ? A : never)",
    "(A extends Array<infer U> ? U : B)", "(A & ThisType<B>)",
]  # fmt: skip
CLOSURE_FORMS = ["?A", "!A", "Array.<A>", "Object.<A, B>", "function(A): B", "function(new:A)", "*"]
VALUES = [
    "null",
    "1",
    '"a"',
    "[]",
    "[1, 2]",
    "{ x: 1 }",
    "(value) => value.x",
    "new Kind()",
    "Kind",
    "JSON.parse('')",
]
USES = [
    "V.x.y", "V()", "new V(1)", "V[0].x", "[...V]", "V + 1", "V.then((v) => v.x)", "V.map((v) => v)",
    "await V", "({ ...V }).x", "V.x = 1", "V((inner) => inner.x)", "<V x={1} />",
]  # fmt: skip
SHAPES = """
export interface Tree<T = string> { value: T; children: Tree<T[]>[] }
export type Loop = Loop | { next: Loop };
export type Box<T> = T extends unknown ? { held: Box<[T, T]> } : never;
export enum Colour { Red, Green = "g" }
export class Store<T> { constructor(first: T); get(): T }
export namespace Store { interface Options { size?: number } }
"""
KIND = "/** @typedef {{ depth: number }} Inner */\nmodule.exports = class Kind { x = 1; };\n"


def type_of(chance, forms, depth=3):
    if depth == 0 or chance.random() < 0.3:
        return chance.choice(NAMES)
    head, *rest = chance.choice(forms).replace("Array", "\0").replace("Awaited", "\1").split("A")
    text = head + "".join(type_of(chance, forms, depth - 1).replace("B", "\2") + piece for piece in rest)
    text = text.replace("Box", "\2ox").replace("B", type_of(chance, forms, depth - 1))
    return text.replace("\0", "Array").replace("\1", "Awaited").replace("\2", "B")


def project(seed):
    chance = random.Random(seed)
    typings, documented, calls = [SHAPES], [], []
    for n in range(6):
        a, b = type_of(chance, FORMS), type_of(chance, FORMS)
        typings.append(f"export function typed{n}<T>(value: {a}): {b};\nexport const held{n}: {a};")
        a, b = type_of(chance, FORMS + CLOSURE_FORMS), type_of(chance, FORMS + CLOSURE_FORMS)
        body = chance.choice(USES).replace("V", "Value")
        documented.append(
            f"/**\n * @template T\n * @param {{{a}}} Value\n * @returns {{{b}}}\n */\n"
            f"exports.noted{n} = async function (Value) {{ {body}; return {chance.choice(VALUES)}; }};\n"
            f"/** @type {{{a}}} */\nexports.claimed{n} = {chance.choice(VALUES)};"
        )
        made = [f"shapes.typed{n}(V)", f"shapes.held{n}", f"lib.noted{n}(V)", f"lib.claimed{n}"]
        for at, source in enumerate(made):
            use = chance.choice(USES).replace("V", f"Got{n}{at}")
            calls.append(f"const Got{n}{at} = {source.replace('V', chance.choice(VALUES))};\n{use};")
    kind = 'const Kind = require("./kind");\n'
    imports = '// @ts-check\nconst shapes = require("./shapes"), lib = require("./lib");\n' + kind
    return {
        "package.json": "{}",
        "shapes.d.ts": "\n".join(typings),
        "kind.js": KIND,
        "lib.js": '/** @import { Tree, Loop, Store, Box, Colour } from "./shapes" */\n'
        + kind
        + "\n".join(documented),
        "main.js": imports + "async function main() {\n" + "\n".join(calls) + "\n}\n",
    }


@pytest.mark.parametrize("seed", range(20))
def test_annotated_code_can_be_checked_and_asked_about(folder, seed):
    files = project(seed)
    folder.save(files)
    for name in ("lib.js", "main.js"):
        assert not {"internal-error", "not-checked", "syntax-error"} & set(folder.codes(name))
    workspace, path, text = folder.workspace, folder.path("main.js"), files["main.js"]

    def ask():
        for offset in [at for at in range(len(text)) if text.startswith("const Got", at)]:
            assert workspace.hover(path, offset + len("const ")).code
            use = text.index("\n", offset) + 1
            workspace.completions(path, use + len("Got00."))
            workspace.signature_help(path, use - len(");\n"))
            workspace.definitions(path, use + len("Got00."))

    run_deep(ask)
