import pytest

from analysis.declarations.binding.names import export_of, resolve, resolve_value
from analysis.declarations.model import TypeOf
from analysis.declarations.printing import show


def value(module, name):
    return show(export_of(module, name).value)


def test_everything_is_exported_until_there_is_an_export_list(module):
    text = "declare const a: 1\nexport declare function b(): void\n"
    assert sorted(module(text).exported_names()) == ["a", "b"]
    assert module(text + "export {}").exported_names() == ["b"]


def test_semicolons_are_optional(module):
    found = module("export type A =\n  | 1\n  | 2\nexport const b: Map<A, A>, c = 'x'\nexport let d")
    assert show(found.exported("A").type.type) == "1 | 2"
    assert [value(found, name) for name in "bcd"] == ["Map<A, A>", '"x"', "any"]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("export default function (a: string): void;", "(a: string) => void"),
        ("export default function f(): 1;\nexport default function f(a): 2;", "{ (): 1; (a: any): 2 }"),
        ("export default class Box {}", "{ new (): Box; prototype: Box }"),
        ("declare const a: string;\nexport default a;", "string"),
        ("declare const a: string;\nexport { a as default };", "string"),
        ("export default { a: 1 };", "any"),
        ("declare function f(): void;\nexport = f;\nexport as namespace F;", "() => void"),
    ],
)
def test_default_exports(module, text, shown):
    assert value(module(text), "default") == shown


def test_re_exports_give_the_same_entity(module):
    found = module(
        'export * from "./a"; export { x as y } from "./a"; export * as all from "./a";',
        a='export * from "./index"; export const x: 1; export default x;',
    )
    assert sorted(found.exported_names()) == ["all", "x", "y"]
    assert found.exported("x") is found.exported("y") is found.exported("all").namespace.exported("x")
    assert found.exported("all").value is None
    assert found.exported("default") is None
    assert found.exported("z") is None


def test_import_assignments(module):
    found = module(
        'import lib = require("./lib"); export import Deep = lib.A.B; export const x: import("./lib").A.B.C;',
        lib="declare function lib(): void; declare namespace lib.A.B { interface C {} } export = lib;",
    )
    assert resolve(found.exported("x").value) is found.exported("Deep").namespace.exported("C")


def test_what_comes_from_a_missing_module_is_unknown(module):
    found = module('import { Request } from "gone"; export const r: Request; export * from "lost";')
    assert show(resolve(found.exported("r").value).type.type) == "any"
    assert value(found, "anything") == "any"


def test_types_and_values_do_not_hide_each_other(module, bundled):
    found = module("interface Map {} declare const Set: 1; export const a: typeof Map, b: Set<1>;")
    assert resolve_value(found.exported("a").value) is bundled.globals.lookup("Map")
    assert resolve(found.exported("b").value) is bundled.globals.lookup("Set")


def test_array_syntax_means_the_global_array(module, bundled):
    found = module("interface Array {} export const a: readonly string[];")
    assert resolve(found.exported("a").value) is bundled.globals.lookup("Array")


def test_an_imported_type_and_a_declared_value_share_a_name(module):
    found = module('import { A } from "./a"; declare const A: 1; export { A };', a="export interface A {}")
    assert (found.exported("A").type.name, value(found, "A")) == ("A", "1")


def test_classes(module):
    found = module(
        """
        export class Base<U> {
            constructor(items: U[], each?: (item: U) => void);
            static make(): void;
            private secret; #hidden: 1; private static count: number;
            get size(): number; set size(value: number | string);
            get(key: string): U;
            static: boolean;
        }
        export class Names<T> extends Base<string> implements Iterable<T> {}
        export class Stray extends Unknown {}
        """
    )
    instance = "{ size: number; get(key: string): U; static: boolean }"
    assert show(found.exported("Base").type.shape) == instance
    assert value(found, "Names") == (
        "{ new <T>(items: string[], each?: (item: string) => void): Names<T>; "
        "prototype: Names<any>; make(): void }"
    )
    assert value(found, "Stray") == "{ new (...args: any[]): Stray; prototype: Stray }"


def test_a_class_can_extend_a_constructor_variable(module):
    failure = module("export class Failure extends Error {}").exported("Failure").value
    assert failure.constructs[0].parameters[0].name == "message"
    assert show(failure.constructs[0].result) == "Failure"


def test_merged_interfaces_use_the_first_names_of_type_parameters(module):
    found = module("export interface A<T> { f(): T } export interface A<U> { f(u: U): U }")
    assert show(found.exported("A").type.shape.members["f"].type) == "{ (u: T): T; (): T }"


def test_enums(module):
    found = module('export const enum A { X = "x" } export enum B { Y = 1 << 2, Z }')
    assert [show(found.exported(name).type.type) for name in "AB"] == ["string", "number"]
    assert list(found.exported("B").value.members) == ["Y", "Z"]


def test_an_unreadable_member_costs_no_other(module):
    found = module("export interface A { a: 1; b: % %; c: 3 }\nexport const d: %;\n@!\nexport const e: 5")
    assert show(found.exported("A").type.shape) == "{ a: 1; b: any; c: 3 }"
    assert (value(found, "d"), value(found, "e")) == ("any", "5")


def test_a_file_that_declares_its_own_module(module):
    found = module('declare module "a" { const x: 1 } declare module "index" { export * from "a" }')
    assert value(found, "x") == "1"


def test_referenced_files_add_globals_and_augment_the_module(module, bundled):
    found = module(
        '/// <reference path="./more.d.ts" />\n/// <reference path="./script.d.ts" />\n'
        "export = _; declare const _: _.Static; declare namespace _ { interface Static {} }",
        more='import _ = require("./index"); declare module "./index" { interface Static { f: Local } }',
        script="interface Local {}",
    )
    assert resolve(export_of(found, "f").value).name == "Local"
    assert bundled.globals.lookup("Local") is None


def test_an_unreadable_file_may_export_anything(project, tmp_path):
    assert value(project({}).file(str(tmp_path / "gone.d.ts")), "export=") == "any"


def test_places_count_characters(module):
    text = "// 🙂\r\n/** Doc. */\r\nexport const größe: 1;"
    entity = module("\ufeff" + text).exported("größe")
    assert text[entity.place.start : entity.place.end] == "größe"
    assert entity.doc == "/** Doc. */"


@pytest.mark.parametrize(
    "text",
    [
        'export { a } from "./index";',
        "import a = b; import b = a; export { a };",
        "export const a: typeof a.b.c;",
        "export class a extends b {} export class b extends a {}",
        "export const a: " + "(" * 5000 + "1" + ")" * 5000,
        "export const a: " + "keyof " * 5000 + "1",
        "export const a: 1" + "[]" * 5000,
        "export const a: " + "{ a: " * 3000 + "1" + "}" * 3000,
        "export namespace a {" * 5000 + "}" * 5000,
        "export class a extends a0 {}" + "".join(f"class a{n} extends a{n + 1} {{}}" for n in range(3000)),
    ],
    ids=range(10),
)
def test_cycles_and_deep_nesting_end(module, text):
    found = module(text)
    assert found.exported("a") is not None
    assert resolve_value(TypeOf(["a", "missing"], found)) is None


def test_ambient_files_add_names_and_share_the_rest(project, bundled):
    text = 'declare const VERSION: string; declare module "*.svg" { const url: string; export default url }'
    library = project({"env.d.ts": text + 'declare module "legacy";'}, ["env.d.ts"])
    assert library.hosts_of("VERSION") == {"es"}
    assert value(library.ambient_module("./logo.svg"), "default") == "string"
    assert value(library.ambient_module("legacy"), "export=") == "any"
    assert library.ambient_module("fs") is bundled.ambient_module("fs")
    assert library.globals.lookup("Array") is bundled.globals.lookup("Array")
    assert bundled.globals.lookup("VERSION") is None


def test_an_addition_to_a_bundled_name_is_seen_from_other_bundled_names(project, bundled):
    text = 'export {}; declare global { interface Window { app: 1 } } declare module "fs" { const extra: 2 }'
    library = project({"env.d.ts": text}, ["env.d.ts"])
    window = resolve(library.globals.lookup("window").value.parts[0]).type
    assert {"app", "document"} <= set(window.shape.members)
    assert window in library.subtypes_with(library.globals.lookup("EventTarget").type, "document")
    assert value(library.ambient_module("node:fs"), "extra") == "2"
    assert "app" not in bundled.globals.lookup("Window").type.shape.members
    assert bundled.ambient_module("fs").exported("extra") is None


def test_an_ambient_file_augments_a_package_without_hiding_it(project, tmp_path):
    files = {
        "env.d.ts": 'import "web"; declare module "web" { interface Request { user: string } }',
        "web.d.ts": "export interface Request { url: string }",
    }
    library = project(files, ["env.d.ts"])
    assert library.ambient_module("web") is None
    request = library.file(str(tmp_path / "web.d.ts")).exported("Request")
    assert list(request.type.shape.members) == ["url", "user"]


def test_a_constructor_inherited_through_arguments_that_double_is_not_copied_out(module):
    chain = [f"export class A{n + 1}<T> extends A{n}<[T, T]> {{}}" for n in range(12)]
    found = module("\n".join(["export class A0<T> { constructor(a: T) }", *chain]))
    left, right = found.exported("A12").value.constructs[0].parameters[0].type.items
    assert left is right
