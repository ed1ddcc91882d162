/** Finds the Weir to run, from VS Code's settings and what the extension carries. */

import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import os from "node:os";
import * as vscode from "vscode";

import { chooseWeir } from "./choose";
import { OwnCopy } from "./own-copy";
import { EXECUTABLE_SUFFIX, runIn, type Run, type Surroundings } from "./programs";
import { findPython } from "./python";

export interface Weir {
  command: string;
  version: string;
  /** Never the workspace, where Python and its version managers would look for code to run. */
  cwd: string;
}

export async function locateWeir(
  context: vscode.ExtensionContext,
  log: vscode.LogOutputChannel,
  signal: AbortSignal,
): Promise<Weir> {
  const cwd = context.globalStorageUri.fsPath;
  await fs.mkdir(cwd, { recursive: true });
  const run = runIn(cwd, log.info.bind(log), signal);
  const wheels = context.asAbsolutePath("dist/wheels");
  const choices = {
    configured: setting("path"),
    bundled: context.asAbsolutePath(`dist/server/weir${EXECUTABLE_SUFFIX}`),
    setUp: existsSync(wheels) ? async () => provide(await OwnCopy.of(cwd, wheels, run), run) : undefined,
  };
  return { ...(await chooseWeir(choices, surroundings(), run)), cwd };
}

async function provide(copy: OwnCopy, run: Run): Promise<string> {
  const existing = await copy.find();
  if (existing) return existing;
  const python = await findPython(setting("python"), copy.wheels, surroundings(), run);
  const options = { location: vscode.ProgressLocation.Notification, title: "Setting up Weir" };
  return vscode.window.withProgress(options, (progress) =>
    copy.setUp(python, (message) => {
      progress.report({ message });
    }),
  );
}

/** In an untrusted workspace VS Code gives the user's value only: see `restrictedConfigurations`. */
function setting(name: "path" | "python"): string {
  return vscode.workspace.getConfiguration("weir").get(name, "").trim();
}

function surroundings(): Surroundings {
  return {
    searchPath: process.env.PATH ?? "",
    home: os.homedir(),
    folders: (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
    trusted: vscode.workspace.isTrusted,
  };
}
