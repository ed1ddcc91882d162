/** "Where Does This Value Come From?": the server's trace of a value, as a tree that can be clicked through. */

import * as vscode from "vscode";
import type { Location } from "vscode-languageclient/node";

import { reasonOf } from "./programs";
import type { Server } from "./server";

const VIEW = "weir.trace";

interface Step {
  message: string;
  location: Location;
  source: string;
}

interface Trace {
  name: string;
  type: string;
  location: Location;
  arrivals: { type: string; steps: Step[] }[];
  isCut: boolean;
}

class Row extends vscode.TreeItem {
  constructor(
    label: string,
    description: string,
    location: Location | undefined,
    readonly children: Row[] = [],
  ) {
    const { Expanded, None } = vscode.TreeItemCollapsibleState;
    super(label, children.length ? Expanded : None);
    this.description = description;
    if (!location) return;
    const { start, end } = location.range;
    const selection = new vscode.Range(start.line, start.character, end.line, end.character);
    const options: vscode.TextDocumentShowOptions = { selection, preserveFocus: true };
    this.command = { title: "Open", command: "vscode.open", arguments: [vscode.Uri.parse(location.uri), options] };
  }
}

export class TraceView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private roots: Row[] = [];
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this, showCollapseAll: true });

  constructor(private readonly server: Server) {}

  getTreeItem(row: Row): Row {
    return row;
  }

  getChildren(row?: Row): Row[] {
    return row?.children ?? this.roots;
  }

  /** Traces what the cursor is on. */
  async show(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor) return;
    const { line, character } = editor.selection.active;
    const place = { textDocument: { uri: editor.document.uri.toString() }, position: { line, character } };
    let trace: Trace | null;
    try {
      const progress = { location: vscode.ProgressLocation.Window, title: "Weir: following the value" };
      trace = await vscode.window.withProgress(progress, () => this.server.request<Trace | null>("weir/why", place));
    } catch (error) {
      // A notification makes a link of `[text](command:...)`, which a path could hold.
      void vscode.window.showErrorMessage(reasonOf(error).replaceAll("](", "] ("));
      return;
    }
    if (!trace) {
      void vscode.window.showInformationMessage("Put the cursor on a variable or a property to trace its value.");
      return;
    }
    this.roots = [rowsOf(trace)];
    this.view.message = noteOn(trace);
    this.changed.fire(undefined);
    await vscode.commands.executeCommand("setContext", "weir.hasTrace", true);
    await vscode.commands.executeCommand(`${VIEW}.focus`);
  }

  dispose(): void {
    this.view.dispose();
    this.changed.dispose();
  }
}

function rowsOf(trace: Trace): Row {
  const arrivals = trace.arrivals.map(({ type, steps }) => {
    const start = steps[0]?.location;
    const row = new Row(type, start ? `from ${address(start)}` : "", start, steps.map(rowOf));
    row.iconPath = new vscode.ThemeIcon("symbol-constant");
    return row;
  });
  return new Row(`${trace.name}: ${trace.type}`, address(trace.location), trace.location, arrivals);
}

function rowOf({ message, location, source }: Step): Row {
  const row = new Row(message, `${address(location)}  ${source}`, location);
  row.iconPath = new vscode.ThemeIcon("arrow-small-down");
  row.tooltip = `${address(location)}\n${source}`;
  return row;
}

function address({ uri, range }: Location): string {
  return `${vscode.workspace.asRelativePath(vscode.Uri.parse(uri))}:${String(range.start.line + 1)}`;
}

function noteOn({ arrivals, isCut }: Trace): string {
  if (!arrivals.length) return "No value in view gets here.";
  return isCut ? "There are more ways than these." : "";
}
