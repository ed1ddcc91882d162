"""TypeScript sources that JavaScript imports."""

import pytest

from analysis import run_deep


@pytest.mark.parametrize(
    ("source", "expression", "shown"),
    [
        ("export function a(code: string): Date { return new Date(); }", 'a("x")', "Date"),
        ("export async function a() { return 1; }", "await a()", "number"),
        ("export function a(n) { if (n) return n; return 1; }", "a(0)", "unknown"),
        ("export const a = <T,>(item: T): T[] => [item];", "a(1)", "number[]"),
        ("export const a = 60 * 1000;", "a", "number"),
        ("const size = 1; export const a = { inner: { size } };", "a.inner.size", "number"),
        ("const size = 1; export const a = (size: string) => size;", 'a("x")', "unknown"),
        ("export const a = { size: 1, ...more };", "a.size", "unknown"),
        ("export const a = [{ id: 1 }] satisfies Row[];", "a[0].id", "number"),
        ("export const a = load() as string;", "a", "string"),
        ("export const a = new Map<string, boolean>();", "a.size", "number"),
        ("export const { a, b: [c = 1] } = load();", "a", "unknown"),
        ("@Model() export class a { constructor(public id: number) {} }", "new a(1).id", "number"),
        ("export class a { @Input() on = false; get n() { return 1; } }", "new a().on", "boolean"),
        ("export enum a { Up = 1 }", "a.Up", "number"),
        ("export namespace a { export const b = /[{'\"]/; }", "a.b", "RegExp"),
        ("export function a(n: 1): Date;\nexport function a(n: any): any { return n; }", "a(1)", "Date"),
        ("const tag = `${`}`}`;\nconsole.log(<string>tag)\nexport const a = 1", "a", "number"),
    ],
)
def test_an_export_has_its_written_or_plain_type(folder, source, expression, shown):
    folder.write(
        {"lib.ts": source, "main.js": f'import {{ a }} from "./lib";\nconst it = {expression};\nit;'}
    )
    assert folder.hover("main.js", "it") == f"const it: {shown}"
    assert folder.codes("main.js") == []


@pytest.mark.parametrize(
    ("name", "specifier"),
    [
        ("src/lib.ts", "./src/lib.js"),
        ("src/lib.ts", "./src/lib.ts"),
        ("src/lib.mts", "./src/lib.mjs"),
        ("src/lib.cts", "./src/lib.cjs"),
        ("src/lib/index.tsx", "@/lib"),
    ],
)
def test_the_ways_to_name_one(folder, name, specifier):
    folder.write({"tsconfig.json": '{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}}'})
    folder.write({name: "export default { port: 80 };"})
    folder.write({"main.js": f'import lib from "{specifier}";\nlib.port;'})
    assert folder.hover("main.js", "port") == "(property) port: number"


def test_a_definition_lies_in_the_source(folder):
    source = "// größe 🙂\nconst View = () => <p>it's</p>;\n/** A box. */\nexport class Box { go(n = 1) {} }"
    main = 'import { Box } from "./lib";\nnew Box().go();'
    folder.write({"lib.tsx": source, "main.js": main})
    ask = folder.workspace.definitions
    found = run_deep(lambda: [ask(folder.path("main.js"), main.rindex(name)) for name in ("Box", "go")])
    assert [[(span.path, source[span.start : span.end + 2]) for span in spans] for spans in found] == [
        [(folder.path("lib.tsx"), "Box {")],
        [(folder.path("lib.tsx"), "go(n")],
    ]


def test_what_is_not_exported_is_missing_unless_the_source_is_half_typed(folder):
    folder.write({"main.js": 'import { prices } from "./lib";\nprices;'})
    folder.save({"lib.ts": "export const price = 1;\nconst prices = 2;"})
    assert folder.codes("main.js") == ["missing-export"]
    folder.save({"lib.ts": "export const price = 1;\nfunction f( {\nexport const prices = 2;"})
    assert folder.codes("main.js") == []


def test_importers_follow_edits_and_saves_through_other_sources(folder):
    folder.write({"lib.ts": 'export * from "./inner.js";', "main.js": 'require("./lib").size.toFixed();'})
    for text, codes in [
        (None, []),
        ("export const size = true;", ["missing-property"]),
        ("export const size = 1;", []),
    ]:
        folder.save({"inner.ts": text})
        assert folder.codes("main.js") == [code for _, code in folder.checked_codes()] == codes
    folder.type("inner.ts", "export const size: boolean = undeclared;")
    assert (folder.codes("main.js"), folder.codes("inner.ts")) == (["missing-property"], [])
    folder.close("inner.ts")
    assert folder.codes("main.js") == []


def test_an_installed_package_is_known_by_its_declarations_first(folder):
    folder.write({"node_modules/p/index.ts": "export const a = f();", "main.js": 'require("p").a;'})
    folder.write({"node_modules/p/index.d.ts": "export const a: string;"})
    assert folder.hover("main.js", "a") == "(property) a: string"
