"""What a program registers with a library by name, and gets back elsewhere. Typings can't link the two."""

from __future__ import annotations

from typing import Final

from analysis.graph.instances import SOMETIME, Site
from analysis.graph.values import OUTSIDE, Declared, Obj, Task, Value, Var
from analysis.graph.worklist import Graph
from analysis.inference.intrinsics.context import IntrinsicContext
from analysis.inference.objects.rows import Rows

_LISTENS: Final = ("on", "once", "addListener", "prependListener", "prependOnceListener")
_MAKES_MODEL: Final = ("mongoose.model", "Mongoose.model", "Connection.model")


class Registries:
    """It adds to what the typings say of a call, and takes nothing away."""

    def __init__(self, context: IntrinsicContext) -> None:
        self._context = context
        self._listeners: dict[tuple[Value, str], Var] = {}  # by emitter and event

    def follow(self, site: Site, callee: Declared) -> None:
        owner, _, name = callee.label.rpartition(".")
        if callee.is_bundled and owner == "EventEmitter" and (name == "emit" or name in _LISTENS):
            self._event(site, name == "emit")
        elif callee.label in _MAKES_MODEL and len(site.arguments) > 1:
            self._model(site)

    def _event(self, site: Site, emits: bool) -> None:
        """`emit("entry", visit)` calls what `on("entry", …)` was given. Other files may emit it too."""
        graph = self._context.graph
        events = [each.text for each in site.argument(0).values if each.kind == "string" and each.text]
        if site.receiver is None or not events or len(site.arguments) < 2:
            return
        called = Var()

        def link(emitter: Value) -> None:
            for event in events if isinstance(emitter, Obj) else []:
                listeners = self._listeners.setdefault((emitter, event), Var())
                if emits:
                    graph.flow(listeners, called)
                else:
                    graph.flow(site.arguments[1], listeners)

        graph.each(site.receiver, link)
        if emits:
            payload = [Var() for _ in site.arguments[1:]]
            for position, var in enumerate(payload):
                graph.add(var, OUTSIDE)
                graph.flow(site.arguments[position + 1], var)
            self._context.sites.derive(site, called, payload, SOMETIME).further = graph.only(OUTSIDE)

    def _model(self, site: Site) -> None:
        """`mongoose.model("Trail", schema)` has the functions that were put in `schema.statics`."""
        rows = self._context.rows
        schemas = [each for each in site.arguments[1].values if isinstance(each, Declared)]
        for statics in [each for schema in schemas for each in rows.read(schema, "statics").values]:
            for model in site.result.values:
                if isinstance(statics, Declared) and isinstance(model, Declared):
                    copying = _Statics(rows, statics, model)
                    rows.observe(statics, copying)
                    copying.run(self._context.graph)


class _Statics(Task):
    def __init__(self, rows: Rows, statics: Declared, model: Declared) -> None:
        super().__init__()
        self._rows = rows
        self._statics = statics
        self._model = model

    def run(self, graph: Graph) -> None:
        for name, field in list(self._statics.fields.items()):
            if field.writers and self._rows.own(self._model, name) is None:
                copy = self._rows.define(self._model, name)
                copy.add_places_of(field)
                graph.flow(field, copy)
