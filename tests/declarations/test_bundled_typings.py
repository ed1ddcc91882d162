import logging

import pytest

from analysis.declarations.binding.bundle import Bundle, MissingTypingsError, installed_bundle, read_text
from analysis.declarations.binding.indexing import all_entities
from analysis.declarations.binding.library import Library
from analysis.declarations.binding.names import export_of, resolve, resolve_value, shapes_of
from analysis.declarations.model import Interface, Shape, TypeOf
from analysis.declarations.printing import show, show_signature


def members(library, name):
    return library.globals.lookup(name).type.shape.members


def test_every_declaration_is_read_in_full_and_can_be_shown(caplog):
    caplog.set_level(logging.DEBUG, "weir")
    entities = all_entities(Bundle(installed_bundle().folder))
    assert caplog.messages == []
    assert len(entities) > 5000
    for address, entity in entities:
        assert entity.type or entity.value or entity.namespace, address
        if entity.type is not None:
            assert show(entity.type.shape if isinstance(entity.type, Interface) else entity.type.type)
        if entity.value is not None:
            assert show(entity.value)


def test_every_export_of_node_leads_to_a_declaration(bundled):
    for specifier in installed_bundle().shared.modules:
        module = bundled.ambient_module(specifier)
        for name in module.exported_names():
            entity = module.exported(name)
            assert entity.namespace is not None or entity.place.end > 0, (specifier, name)


def test_interfaces_merge_across_editions(bundled):
    assert {"push", "includes", "flatMap", "toSorted", "@@iterator"} <= set(members(bundled, "Array"))


def test_later_overloads_come_first(bundled):
    first, second = members(bundled, "PromiseConstructor")["all"].type.calls
    assert show(first.parameters[0].type) == "T"
    assert show(second.parameters[0].type) == "Iterable<T | PromiseLike<T>>"


def test_a_place_spans_the_name(bundled):
    place = members(bundled, "ParentNode")["querySelector"].place
    assert read_text(place.path)[place.start : place.end] == "querySelector"


def test_a_guard_is_kept(bundled):
    (is_array,) = members(bundled, "ArrayConstructor")["isArray"].type.calls
    assert show_signature(is_array) == "(arg: any): arg is any[]"
    assert show(is_array.result) == "boolean"


@pytest.mark.parametrize(
    ("name", "hosts"),
    [
        ("Map", {"es"}),
        ("Intl", {"es"}),
        ("Iterator", {"es"}),
        ("globalThis", {"es"}),
        ("document", {"browser"}),
        ("Buffer", {"node"}),
        ("setTimeout", {"browser", "node"}),
        ("NodeJS", set()),
        ("Partial", set()),
        ("nothing", set()),
    ],
)
def test_hosts(bundled, name, hosts):
    assert bundled.hosts_of(name) == hosts
    assert (name in bundled.global_names(["es", "node"])) == bool(hosts & {"es", "node"})


def test_functions_of_both_hosts_merge_their_overloads(bundled):
    results = {show(call.result) for call in bundled.globals.lookup("setTimeout").value.calls}
    assert results == {"number", "NodeJS.Timeout"}


def test_the_dom_wins_over_nodes_fallback(bundled):
    url = bundled.globals.lookup("AbortController")
    assert isinstance(url.value, Shape)
    assert url.place.path.endswith("lib.dom.d.ts")
    assert show(resolve(url.type.bases[0]).type.type) == "{}"


def test_a_module_is_the_same_with_and_without_its_prefix(bundled):
    read = bundled.ambient_module("fs").exported("readFileSync")
    assert bundled.ambient_module("node:fs").exported("readFileSync") is read
    assert len(read.value.calls) == 3
    assert bundled.ambient_module("left-pad") is None


def test_members_are_found_through_an_export_assignment(bundled):
    events = bundled.ambient_module("node:events")
    assert export_of(events, "EventEmitter") is events.exported("export=")
    assert show(export_of(bundled.ambient_module("path"), "join").value) == "(...paths: string[]) => string"


def test_a_class_inherits_statics_from_another_module(bundled):
    readable = export_of(bundled.ambient_module("stream"), "Readable")
    assert {"from", "once", "prototype"} <= set(readable.value.members)


def test_an_import_comes_before_a_global_inside_declare_global(bundled):
    process = shapes_of(TypeOf(["process"], bundled.globals))[0]
    (event,) = [call for call in process.members["on"].type.calls if '"worker"' in show_signature(call)]
    worker = resolve(event.parameters[1].type).type.type.calls[0].parameters[0].type
    assert resolve(worker).place.path.endswith("worker_threads.d.ts")


def test_typeof_reaches_properties_and_is_memoised(bundled):
    env = resolve_value(TypeOf(["globalThis", "process", "env"], bundled.globals))
    assert show(env.value) == "ProcessEnv"
    assert resolve_value(TypeOf(["globalThis", "process", "env"], bundled.globals)) is env


def test_subtypes(bundled):
    element = bundled.globals.lookup("Element").type
    assert {"HTMLElement", "HTMLVideoElement"} <= {subtype.name for subtype in bundled.subtypes(element)}
    with_value = bundled.subtypes_with(element, "value")
    assert bundled.globals.lookup("HTMLInputElement").type in with_value
    assert all("value" in subtype.shape.members for subtype in with_value)
    assert bundled.subtypes_with(element, "valeu") == []


def test_subtypes_in_modules(bundled):
    stream = export_of(bundled.ambient_module("stream"), "Readable").type
    assert "IncomingMessage" in [subtype.name for subtype in bundled.subtypes_with(stream, "headers")]


def test_member_names(bundled):
    assert all(bundled.declares_member(name) for name in ["innerHTML", "readFileSync", "isArray"])
    assert not bundled.declares_member("innerHTLM")


def test_libraries_share_the_bundled_entities(bundled):
    assert Library(lambda *_: None).globals.lookup("Array") is bundled.globals.lookup("Array")


def test_missing_typings_are_named(tmp_path):
    with pytest.raises(MissingTypingsError, match="install Weir again"):
        Bundle(str(tmp_path))
