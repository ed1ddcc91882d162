"""Adds an instance's constraints to the graph, block by block as their guards open."""

from __future__ import annotations

from analysis.graph.instances import DONE, REACHED, Instance, Interpreter
from analysis.graph.values import FALSE, PRIMITIVES, TRUE, Accessor, Declared, Obj, Var
from analysis.graph.worklist import Graph
from analysis.inference import operators
from analysis.inference.annotations import Annotations
from analysis.inference.calls.linking import Calls
from analysis.inference.calls.sites import Sites
from analysis.inference.modules import Modules
from analysis.inference.objects.concatenation import Concatenation, concatenate
from analysis.inference.objects.promises import Promises
from analysis.inference.objects.properties import KeyedRead, KeyedWrite, Properties, Write
from analysis.inference.objects.reads import Read
from analysis.inference.objects.sequences import Iteration
from analysis.ir import constraints as c
from analysis.ir.predicates import UNDECIDED
from analysis.ir.templates import Block, Module
from analysis.refinement.havoc import Effects
from analysis.refinement.narrowing import EITHER, YES, Guard, Narrowing, decide, narrow_by_call


class Evaluator(Interpreter):
    def __init__(
        self,
        graph: Graph,
        properties: Properties,
        promises: Promises,
        effects: Effects,
        sites: Sites,
        calls: Calls,
        modules: Modules,
        annotations: Annotations,
    ) -> None:
        self._graph = graph
        self._properties = properties
        self._rows = properties.rows
        self._sequences = properties.sequences
        self._classes = properties.classes
        self._promises = promises
        self._effects = effects
        self._sites = sites
        self._calls = calls
        self._modules = modules
        self._annotations = annotations
        self.runs_read_only = False  # all else has been solved
        self.early_loads: list[tuple[Instance, c.Load]] = []  # that may run before their declaration has

    def run(self, instance: Instance) -> None:
        if instance.is_running:
            return
        instance.is_running = True
        states = instance.blocks
        while REACHED in states:
            for block in instance.template.in_order:
                if states[block.number] == REACHED:
                    states[block.number] = DONE
                    self._run_block(instance, block)
        instance.is_running = False

    def run_constraints(self, instance: Instance, block: Block, start: int, end: int) -> None:
        is_idle = instance.idle is not None and block.number in instance.idle
        for index in range(start, end):
            constraint = block.constraints[index]
            if not (is_idle and isinstance(constraint, (c.Copy, c.Store))):
                self.add(instance, constraint)
                self._graph.catch_up()

    def forget_read_only(self, module: Module) -> None:
        self.early_loads = [
            (instance, load)
            for instance, load in self.early_loads
            if instance.template.module is not module or load.result < instance.template.body_registers
        ]

    def _run_block(self, instance: Instance, block: Block) -> None:
        graph = self._graph
        graph.budget.work += block.body_length
        self.run_constraints(
            instance, block, 0, len(block.constraints) if self.runs_read_only else block.body_length
        )
        leaving = block.exit
        if isinstance(leaving, c.Goto):
            site = None if leaving.after is None else instance.sites[leaving.after.number]
            if site is None or site.returns:
                graph.reach(instance, leaving.target)
            else:
                site.continuation = leaving
        elif isinstance(leaving, c.Branch):
            is_decidable = leaving.predicate is not UNDECIDED and len(instance.values(leaving.subject)) > 0
            if instance.prunes and is_decidable and not _tests_added_field(instance, block, leaving):
                Guard(self._classes, instance, leaving).attach(graph)
            else:
                self._note_polyfill(instance, leaving)
                graph.reach(instance, leaving.then)
                graph.reach(instance, leaving.otherwise)
        elif block.number == instance.template.exit:
            instance.returns = True
            for caller in instance.callers:
                self._sites.note_return(caller)

    def _note_polyfill(self, instance: Instance, branch: c.Branch) -> None:
        """A fallback for a built-in function is checked like any code, but must not stand in for it."""
        values = instance.values(branch.subject)
        subject = values[0] if len(values) == 1 else None
        is_builtin = isinstance(subject, Declared) and subject.kind == "function" and subject.is_bundled
        if is_builtin and subject is not None and branch.predicate.operand() < 0:
            answers = decide(self._classes, instance, branch.predicate, subject)
            if answers != EITHER and branch.predicate is not UNDECIDED:
                instance.idle = [*(instance.idle or []), branch.otherwise if answers == YES else branch.then]

    def add(self, instance: Instance, constraint: c.Constraint) -> None:
        graph = self._graph
        if isinstance(constraint, c.Get):
            self._get(instance, constraint)
        elif isinstance(constraint, c.Constant):
            self._constant(instance, constraint)
        elif isinstance(constraint, c.Copy):
            graph.flow(instance.var(constraint.source), instance.var(constraint.result))
        elif isinstance(constraint, c.Call):
            self._calls.call(instance, constraint)
        elif isinstance(constraint, c.Load):
            self._load(instance, constraint)
        elif isinstance(constraint, c.Narrow):
            source, result = instance.var(constraint.source), instance.var(constraint.result)
            Narrowing(self._classes, instance, constraint.predicate, source, constraint.sense, result).attach(
                graph
            )
        elif isinstance(constraint, c.Operation):
            operators.operate(graph, instance, constraint)
        elif isinstance(constraint, c.Set):
            self._set(instance, constraint)
        elif isinstance(constraint, c.MakeFunction):
            self._classes.make_function(instance, constraint)
        elif isinstance(constraint, c.Global):
            self._modules.use_global(instance, constraint)
        elif isinstance(constraint, c.Havoc):
            self._effects.havoc(instance, constraint)
        elif isinstance(constraint, c.MakeObject):
            self._make_object(instance, constraint)
        elif isinstance(constraint, c.MakeArray):
            self._make_array(instance, constraint)
        elif isinstance(constraint, c.Store):
            self._store(instance, constraint)
        else:
            self._add_rare(instance, constraint)

    def _add_rare(self, instance: Instance, constraint: c.Constraint) -> None:
        graph = self._graph
        if isinstance(constraint, c.Iterate):
            iteration = Iteration(self._sequences, instance, constraint, instance.var(constraint.result))
            iteration.position, iteration.is_onward = constraint.position, constraint.is_onward
            graph.watch(instance.var(constraint.source), iteration)
        elif isinstance(constraint, c.NarrowByCall):
            narrow_by_call(graph, self._classes, instance, constraint)
        elif isinstance(constraint, c.Await):
            source, errors = instance.var(constraint.source), instance.var(constraint.throws)
            self._promises.wait(source, instance.var(constraint.result), errors)
        elif isinstance(constraint, c.Import):
            self._modules.import_into(instance, constraint, instance.var(constraint.result))
        elif isinstance(constraint, c.Annotate):
            self._annotations.annotate(instance, constraint)
        elif isinstance(constraint, c.MakePromise):
            graph.add(instance.var(constraint.result), self._promises.of(instance.var(constraint.source)))
        elif isinstance(constraint, c.Rest):
            rest = self._allocate(instance, constraint, self._rows.new_object())
            copying = Concatenation(self._rows, rest, [instance.var(constraint.source)])
            copying.excluded = constraint.taken
            copying.attach(graph)
        elif isinstance(constraint, c.Delete) and constraint.name:
            self._effects.record(instance, self._effects.bit(constraint.name), 0)

    def _load(self, instance: Instance, load: c.Load) -> None:
        var = self._modules.variable(instance.outer(load.hops), load.register)
        if load.ready_at > 0 and (not var.values or self.runs_read_only):
            self.early_loads.append((instance, load))
        existing = instance.variables[load.result]
        if existing is None:
            instance.variables[load.result] = var
        else:
            self._graph.flow(var, existing)

    def _constant(self, instance: Instance, constant: c.Constant) -> None:
        graph, text = self._graph, constant.text
        result = instance.var(constant.result)
        if text is None and constant.kind in c.OBJECT_CONSTANTS:
            graph.add(result, self._rows.declared.builtin(c.OBJECT_CONSTANTS[constant.kind], []))
        elif text is None:
            graph.add(result, PRIMITIVES[constant.kind])
        elif constant.kind == "string":
            graph.add(result, graph.literal(text))
        elif constant.kind == "number":
            result.position = int(text)
            graph.add(result, PRIMITIVES["number"])
        else:
            graph.add(result, TRUE if text == "true" else FALSE)

    def _get(self, instance: Instance, get: c.Get) -> None:
        target, result = instance.var(get.target), instance.var(get.result)
        if get.key < 0:
            self._graph.watch(target, Read(self._rows, instance, get, get.name, result))
        else:
            KeyedRead(self._properties, instance, get, target, instance.var(get.key), result).attach(
                self._graph
            )

    def _set(self, instance: Instance, write: c.Set) -> None:
        graph = self._graph
        target, source = instance.var(write.target), instance.var(write.source)
        if write.key < 0:
            graph.watch(target, Write(self._properties, instance, write, write.name, source, write.place))
            self._effects.record(instance, self._effects.bit(write.name), 0)
        else:
            keyed = KeyedWrite(
                self._properties, instance, write, target, instance.var(write.key), source, write.place
            )
            if write.copied_from >= 0:
                keyed.copied_from = instance.var(write.copied_from)
            else:
                keyed.copied_from = self._sequences.owners_of_entry(keyed.keys, source)
            keyed.attach(graph)

    def _store(self, instance: Instance, store: c.Store) -> None:
        graph = self._graph
        cell = instance.outer(store.hops).var(store.register)
        cell.weakens = cell.widens = True
        graph.flow(instance.var(store.source), cell)
        if store.hops > 0:
            cleared = self._effects.clearing(store.effect) if store.clears else 0
            self._effects.record(instance, self._effects.bit(store.effect) | cleared, 0)

    def _allocate(self, instance: Instance, constraint: c.Constraint, made: Obj) -> Obj:
        made.owner, made.site = instance, constraint
        self._graph.add(instance.var(constraint.result), made)
        return made

    def _make_array(self, instance: Instance, constraint: c.MakeArray) -> None:
        tail = Var() if constraint.others else None
        for register in constraint.others:
            assert tail is not None
            self._graph.flow(instance.var(register), tail)
        items = [instance.var(register) for register in constraint.items]
        self._allocate(instance, constraint, self._sequences.new_tuple(items, tail))

    def _make_object(self, instance: Instance, constraint: c.MakeObject) -> None:
        graph = self._graph
        if constraint.target >= 0:
            made = instance.values(constraint.target)[0]
            assert isinstance(made, Obj)
        else:
            made = self._allocate(instance, constraint, self._rows.new_object())
        layers: list[Var] = []
        row: Obj | None = None if any(entry.kind == "spread" for entry in constraint.entries) else made
        for entry in constraint.entries:
            if entry.kind == "spread":
                layers.append(instance.var(entry.source))
                row = None
            elif entry.name == "__proto__" and not entry.is_shorthand:
                self._rows.inherit_all(made, instance.var(entry.source))
            else:
                if row is None:
                    row = self._rows.new_object()
                    layers.append(graph.only(row))
                self._add_entry(instance, constraint, entry, row)
        if layers:
            concatenate(self._rows, made, layers)

    def _add_entry(self, instance: Instance, constraint: c.MakeObject, entry: c.Entry, row: Obj) -> None:
        graph = self._graph
        source = instance.var(entry.source)
        if entry.kind == "computed":
            keys = instance.var(entry.key)
            KeyedWrite(
                self._properties, instance, constraint, graph.only(row), keys, source, entry.place
            ).attach(graph)
            return
        field = self._rows.define(row, entry.name, entry.place)
        field.doc = field.doc or entry.doc
        self._rows.store(
            row,
            field,
            source if entry.kind == "value" else graph.only(Accessor(source, entry.kind == "get")),
        )


def _tests_added_field(instance: Instance, block: Block, branch: c.Branch) -> bool:
    """`if (isLoud) options.mode = "debug"; if (options.mode === "debug")`: it may not have been set."""
    read = block.constraints[block.body_length - 1] if block.body_length > 0 else None
    if not isinstance(read, c.Get) or read.result != branch.subject or not read.name:
        return False
    for holder in instance.values(read.target):
        literal = holder.site if isinstance(holder, Obj) and read.name in holder.fields else None
        if isinstance(literal, c.MakeObject) and not any(
            each.name == read.name or each.kind == "spread" for each in literal.entries
        ):
            return True
    return False
