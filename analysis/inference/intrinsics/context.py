"""What an intrinsic may use."""

from __future__ import annotations

from analysis.graph.worklist import Graph
from analysis.inference.calls.sites import Sites
from analysis.inference.objects.promises import Promises
from analysis.inference.objects.properties import Properties


class IntrinsicContext:
    """The graph, the object model and the making of calls. An intrinsic knows nothing of modules."""

    def __init__(self, graph: Graph, properties: Properties, promises: Promises, sites: Sites) -> None:
        self.graph = graph
        self.properties = properties
        self.rows = properties.rows
        self.escapes = properties.rows.escapes
        self.sequences = properties.sequences
        self.classes = properties.classes
        self.promises = promises
        self.sites = sites
