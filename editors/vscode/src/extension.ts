/** The entry point: ties VS Code's commands and events to the server. */

import * as vscode from "vscode";

import { switchOffDuplicates } from "./duplicates";
import { Server } from "./server";
import { Status } from "./status";
import { TraceView } from "./trace";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Weir", { log: true });
  const status = new Status();
  const server = (running = new Server(context, log, status));
  const trace = new TraceView(server);
  context.subscriptions.push(
    log,
    status,
    trace,
    vscode.commands.registerCommand("weir.why", () => trace.show()),
    vscode.commands.registerCommand("weir.restart", () => server.restart()),
    vscode.commands.registerCommand("weir.showLog", () => {
      log.show();
    }),
    vscode.commands.registerCommand("weir.switchOffDuplicates", switchOffDuplicates),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (["weir.path", "weir.python"].some((key) => change.affectsConfiguration(key))) await server.restart();
      else if (change.affectsConfiguration("weir.inlayHints")) await server.sendSettings();
    }),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
