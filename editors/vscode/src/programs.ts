/** Finds and runs programs, keeping away from those of an untrusted workspace. */

import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export interface Surroundings {
  searchPath: string;
  home: string;
  folders: readonly string[];
  trusted: boolean;
}

/** Resolves to the program's output, or rejects with what it said as it failed. */
export type Run = (program: string, args: string[]) => Promise<string>;

export const EXECUTABLE_SUFFIX = process.platform === "win32" ? ".exe" : "";

export function findOnPath(name: string, around: Surroundings): string | undefined {
  return around.searchPath
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, name + EXECUTABLE_SUFFIX))
    .find((file) => isExecutable(file) && mayRun(file, around));
}

/** The program that a setting names. Undefined if it is empty, or names what an untrusted workspace holds. */
export function findConfigured(setting: string, value: string, around: Surroundings): string | undefined {
  if (value === "") return undefined;
  const workspace = around.folders[0] ?? around.home;
  const expanded = value.replace(/^~(?=[/\\])/, () => around.home).replace("${workspaceFolder}", () => workspace);
  const isBareName = path.basename(expanded) === expanded;
  const stem = expanded.replace(/\.exe$/i, "");
  const file = isBareName ? findOnPath(stem, around) : path.resolve(workspace, stem + EXECUTABLE_SUFFIX);
  if (file !== undefined && !mayRun(file, around)) return undefined;
  if (file === undefined || !isExecutable(file)) {
    throw new Error(`The setting ${setting} names ${file ?? value}, but there is no such program.`);
  }
  return file;
}

export function runIn(cwd: string, log: (text: string) => void, signal: AbortSignal): Run {
  return (program, args) =>
    new Promise((resolve, reject) => {
      log(`> ${program} ${args.join(" ")}`);
      execFile(program, args, { cwd, signal, windowsHide: true }, (error, stdout, stderr) => {
        const output = (stdout + stderr).trim();
        if (output) log(output);
        if (error) reject(new Error(lastLine(stderr) || lastLine(stdout) || error.message));
        else resolve(stdout.trim());
      });
    });
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function lastLine(output: string): string {
  return output.trim().split(/\r?\n/).at(-1) ?? "";
}

export function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function mayRun(file: string, around: Surroundings): boolean {
  const holds = (folder: string) => contains(folder, file) || contains(realPath(folder), realPath(file));
  return around.trusted || !around.folders.some(holds);
}

function realPath(file: string): string {
  return fs.existsSync(file) ? fs.realpathSync(file) : file;
}

function contains(folder: string, file: string): boolean {
  const route = path.relative(folder, file);
  return route.split(path.sep)[0] !== ".." && !path.isAbsolute(route);
}
