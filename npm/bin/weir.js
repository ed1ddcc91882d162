#!/usr/bin/env node
// Runs the Weir that npm installed for this platform.
"use strict";

const { spawn } = require("node:child_process");
const manifest = require("../package.json");

const CANNOT_RUN = 2;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
const target = `${process.platform}-${process.arch}`;
const native = `${manifest.name}-${target}`;

function fail(reason) {
  console.error(`weir: ${reason}`);
  process.exit(CANNOT_RUN);
}

function findProgram() {
  try {
    return require.resolve(`${native}/${process.platform === "win32" ? "weir.exe" : "weir"}`);
  } catch {
    const isMusl = process.platform === "linux" && !process.report.getReport().header.glibcVersionRuntime;
    if (isMusl || !(native in { ...manifest.dependencies, ...manifest.optionalDependencies })) {
      return fail(`This package has no build for ${target}${isMusl ? " with musl" : ""}. Install Weir with Python.`);
    }
    return fail(
      `The package ${native} is missing. Install ${manifest.name} again on this machine, with optional dependencies.`,
    );
  }
}

const program = findProgram();
for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
const child = spawn(program, process.argv.slice(2), { stdio: "inherit" });
child.on("error", (error) => fail(`${program} does not run: ${error.code ?? error.message}.`));
child.on("exit", (status, signal) => {
  if (status !== null) process.exit(status);
  process.exitCode = CANNOT_RUN;
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
